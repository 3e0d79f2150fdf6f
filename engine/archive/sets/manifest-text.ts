// The manifest is one JSON document with one item to a line, so that one of any length can be read as a stream.
import type { Bytes } from '../../core/atomic-file.js';
import { Failure } from '../../core/messages.js';
import { STATUSES } from '../../spool/status.js';
import { damagedSet, FORMAT, type SavedItem, type SetHeader, VERSION } from './manifest.js';

const ITEMS_START = ',"items":[';
const ITEMS_END = ']}';
const LONGEST_LINE = 16 * 1024 * 1024;

/** `items` are JSON already. */
export function* manifestText(header: SetHeader, items: readonly string[]): Generator<Buffer> {
  yield Buffer.from(`${JSON.stringify(header).slice(0, -1)}${ITEMS_START}\n`);
  for (const [index, item] of items.entries()) yield Buffer.from(`${item}${index < items.length - 1 ? ',' : ''}\n`);
  yield Buffer.from(`${ITEMS_END}\n`);
}

type Shape = ((value: unknown) => boolean) | { [key: string]: Shape };

function fits(value: unknown, shape: Shape): boolean {
  if (typeof shape === 'function') return shape(value);
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return false;
  return Object.entries(shape).every(([key, part]) => fits((value as Record<string, unknown>)[key], part));
}

const text: Shape = (value) => typeof value === 'string';
const flag: Shape = (value) => typeof value === 'boolean';
const count: Shape = (value) => Number.isSafeInteger(value) && (value as number) >= 0;
const time: Shape = (value) => Number.isSafeInteger(value) && Math.abs(value as number) < 8e15;

function oneOf(...values: unknown[]): Shape {
  return (value) => values.includes(value);
}

function optional(shape: Shape): Shape {
  return (value) => value === undefined || value === null || fits(value, shape);
}

function listOf(shape: Shape): Shape {
  return (value) => Array.isArray(value) && value.every((each) => fits(each, shape));
}

const DATA = { entry: text, size: count, sha256: text };
const ACCESS = {
  owner: text,
  public: oneOf('*USE', '*CHANGE', '*ALL', '*EXCLUDE'),
  grants: listOf({ user: text, rights: listOf(text) }),
};
const GUARD = { DSPDTA: oneOf('*NO', '*YES', '*OWNER'), OPRCTL: flag, AUTCHK: text, queue: ACCESS, library: ACCESS };

const HEADER: Shape = {
  ...{ uuid: text, purpose: text, label: text, createdAt: time, createdBy: text, siteId: text, siteName: text },
  ...{ expiresAt: optional(time), details: {} },
};

const FILE: Shape = {
  kind: oneOf('spooledFile'),
  file: {
    ...{ id: count, name: text, number: count, owner: text, jobId: count, createdAt: time, size: count },
    ...{ priority: count, formType: text, userData: text, copies: count, copiesLeft: count, save: flag, isOpen: flag },
    job: { number: text, user: text, name: text },
    queue: { library: text, name: text },
    span: { first: count, count },
    status: oneOf(...Object.keys(STATUSES)),
    schedule: oneOf('*IMMED', '*FILEEND', '*JOBEND'),
    expiresOn: optional(text),
    extras: {},
  },
  guard: { atFinish: GUARD, latest: GUARD, isQueueGone: flag },
  reading: { options: { format: text, ccsid: count }, pages: count },
  data: DATA,
  pdf: optional(DATA),
  listedUntil: optional(time),
  details: {},
};

const OBJECT: Shape = {
  kind: oneOf('object'),
  ...{ type: text, library: text, name: text, owner: text, data: optional(DATA), details: {} },
};

function parsed(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

export const NOT_A_SET = 'GBR3311';

export function notASet(name: string): Failure {
  return new Failure(NOT_A_SET, `${name} is not a save set.`, {
    cause: 'It is a ZIP file, but has no manifest that Greenbar wrote.',
    remedy: 'Name another file.',
  });
}

function headerIn(line: string, name: string): SetHeader {
  const header = parsed(line.endsWith(ITEMS_START) ? `${line.slice(0, -ITEMS_START.length)}}` : '');
  if (!fits(header, { format: oneOf(FORMAT), version: count })) throw notASet(name);
  const { version } = header as SetHeader;
  if (version > VERSION) {
    throw new Failure('GBR3312', `Save set ${name} was made by a newer Greenbar, and nothing was read from it.`, {
      cause: `Its format is version ${version}, and this release knows version ${VERSION}.`,
      remedy: 'Upgrade Greenbar.',
    });
  }
  if (!fits(header, HEADER)) throw damagedSet(name, 'its manifest does not say what it is');
  return header as SetHeader;
}

async function* linesOf(bytes: Bytes, name: string): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let rest = '';
  for await (const piece of bytes) {
    const lines = decoder.decode(piece, { stream: true }).split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? '';
    if (rest.length > LONGEST_LINE) throw damagedSet(name, 'a line of its manifest is too long');
    yield* lines;
  }
}

/** The header, and then each item. Each has the shape of its type. */
export async function* readManifest(bytes: Bytes, name: string): AsyncGenerator<SetHeader | SavedItem> {
  let number = 0;
  let hasEnded = false;
  for await (const line of linesOf(bytes, name)) {
    if (++number === 1) yield headerIn(line, name);
    else if (line === ITEMS_END) hasEnded = true;
    else {
      const item = parsed(line.replace(/,$/, ''));
      if (!fits(item, FILE) && !fits(item, OBJECT)) throw damagedSet(name, `line ${number} of its manifest is no item`);
      yield item as SavedItem;
    }
  }
  if (!hasEnded) throw number === 0 ? notASet(name) : damagedSet(name, 'its manifest is cut short');
}
