import { posix } from 'node:path';
import { explain } from '../../core/explain.js';
import { StreamFiles } from '../../files/stream-files.js';
import { SECURITY_OFFICER, SYSTEM_OWNER } from '../../security/authority.js';
import { substituteFor } from '../../spool/substitution.js';
import type { Delivery, Driver } from './driver.js';

/** Failures of the folder rather than of the file: a full disk, or a name that was taken a moment ago. */
const FOLDER_FAULTS = ['GBR0002', 'GBR0004', 'CPFA0A0'];
const BAD_PATH = 'CPFA0A2';

const folderOf = (uri: URL): string => decodeURIComponent(uri.pathname);

/** The folder that a printer writes to, if any, with a `*` for each folder that its file names have in them. */
export function foldersOf({ URI, FILENAME }: Delivery['printer']['attributes']): string[] {
  if (!URL.canParse(URI) || new URL(URI).protocol !== 'file:') return [];
  return [folderOf(new URL(URI)) + '/*'.repeat(FILENAME.split('/').length - 1)];
}

async function nameOf({ site, printer, file, jobName }: Delivery): Promise<string> {
  const { FILENAME } = printer.attributes;
  if (!file) return jobName;
  if (FILENAME !== '*SPLF') return substituteFor(site, file, FILENAME, 'path');
  return [file.name, file.job.number, file.job.user, file.job.name, file.number].join('_');
}

/** `file:/printed`: each copy becomes a stream file, which belongs to the owner of the spooled file. */
export const folderDriver: Driver = {
  name: 'Folder',

  async print(delivery) {
    const { site, uri, user, printer, handOver } = delivery;
    const files = site.use(StreamFiles);
    const { language, bytes } = delivery.data(['pdf', 'txt', 'pcl', 'ps']);
    const extension = `.${language === 'raw' ? 'prn' : language}`;
    try {
      const name = posix.join(folderOf(uri), await nameOf(delivery));
      const stem = name.toLowerCase().endsWith(extension) ? name.slice(0, -extension.length) : name;
      let path = stem + extension;
      for (let copy = 2; files.exists(path); copy++) path = `${stem}-${copy}${extension}`;
      handOver(path);
      // A sender can claim any name, and what QSYS owns is believed to be a save set that Greenbar wrote.
      const owner = user === SYSTEM_OWNER ? SECURITY_OFFICER : user;
      await files.write(path, bytes(), { owner, replace: false });
      return { kind: 'printed' };
    } catch (error) {
      const { id, text, cause } = explain(error);
      // A name that came from one file must not stop all the others.
      const isFolderFault = id === BAD_PATH ? printer.attributes.FILENAME === '*SPLF' : FOLDER_FAULTS.includes(id);
      return { kind: isFolderFault ? 'unreachable' : 'rejected', reason: id === BAD_PATH ? `${cause}` : text };
    }
  },

  // A stream file appears whole or not at all, so its presence settles the matter.
  async resume(path, { site }) {
    return site.use(StreamFiles).exists(path)
      ? { kind: 'printed' }
      : { kind: 'unreachable', reason: 'Greenbar stopped before the file was written.' };
  },

  async inspect({ site, uri }) {
    site.use(StreamFiles).hostPath(folderOf(uri));
    site.db.reserve.requireRoom();
    return { state: 'ready', faults: [], warnings: [] };
  },
};
