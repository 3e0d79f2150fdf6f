// The two sites never connect. Each leaves a note for the other on the volume that they share.
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { readNote, replaceNote } from '../brms/volume-notes.js';

export const FOLDER = 'standby';
const [OFFER, RECEIPT] = [`${FOLDER}/latest.json`, `${FOLDER}/received.json`];

/** From the primary: its latest copy. */
export interface Offer {
  siteId: string;
  siteName: string;
  /** Changes with each STRSTBYCPY. A primary that finds another's here has been superseded. */
  run: string;
  /** In minutes. */
  interval: number;
  savedAt: number;
  /** The full save first. */
  chain: { uuid: string; path: string }[];
}

/** From the standby: the copy that it holds, verified. */
export interface Receipt {
  siteName: string;
  run: string;
  savedAt: number;
  takenOverAt?: number;
}

const SET_PATH = new RegExp(`^${FOLDER}/[\\w-]+\\.zip$`);

const isReceipt = (note: Partial<Receipt>): boolean =>
  typeof note.siteName === 'string' && typeof note.run === 'string' && typeof note.savedAt === 'number';

const isOffer = (note: Partial<Offer>): boolean =>
  isReceipt(note) &&
  typeof note.siteId === 'string' &&
  typeof note.interval === 'number' &&
  Array.isArray(note.chain) &&
  note.chain.length > 0 &&
  note.chain.every((link) => typeof link?.uuid === 'string' && SET_PATH.test(link.path));

async function read<Note>(
  site: Site,
  volume: string,
  path: string,
  isWhole: (note: Partial<Note>) => boolean,
): Promise<Note | undefined> {
  const text = await readNote(site, volume, path);
  if (text === undefined) return undefined;
  try {
    const note: Note = JSON.parse(text);
    if (isWhole(note)) return note;
  } catch {
    // It is reported below, as any other damage is.
  }
  throw new Failure('GBR3950', `${path} on ${volume} is damaged.`, {
    cause: 'It is not as Greenbar writes it.',
    remedy: 'Delete that file. It is written again with the next copy.',
  });
}

export const readOffer = (site: Site, volume: string): Promise<Offer | undefined> =>
  read<Offer>(site, volume, OFFER, isOffer);

export const readReceipt = (site: Site, volume: string): Promise<Receipt | undefined> =>
  read<Receipt>(site, volume, RECEIPT, isReceipt);

export const writeOffer = (site: Site, volume: string, offer: Offer): Promise<void> =>
  replaceNote(site, volume, OFFER, JSON.stringify(offer));

export const writeReceipt = (site: Site, volume: string, receipt: Receipt): Promise<void> =>
  replaceNote(site, volume, RECEIPT, JSON.stringify(receipt));
