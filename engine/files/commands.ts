import { posix } from 'node:path';
import { command } from '../cl/command.js';
import { param } from '../cl/param.js';
import * as type from '../cl/types.js';
import { arrayRows } from '../cl/views/array-rows.js';
import { type ListType, ListView } from '../cl/views/list.js';
import { formatDateTime, isoTime } from '../core/dates.js';
import { completion } from '../core/messages.js';
import { type Entry, FileAccess } from './file-access.js';
import { publicAuthority } from './mounts.js';
import { matchesPattern } from './pattern.js';
import { StreamFiles } from './stream-files.js';

export interface LinkRow {
  path: string;
  name: string;
  type: 'DIR' | 'STMF';
  owner: string;
  publicAuthority: string;
  size: number;
  changedAt: string;
}

function rowOf({ path, name, isFolder, owner, publicAuthority, size, changedAt }: Entry): LinkRow {
  return { path, name, type: isFolder ? 'DIR' : 'STMF', owner, publicAuthority, size, changedAt: isoTime(changedAt) };
}

export const linkList: ListType<LinkRow> = {
  title: 'Work with Object Links',
  id: (row) => row.path,
  columns: {
    name: { heading: 'Object link', width: 34, help: 'The name of the file or folder.', value: (row) => row.name },
    type: { heading: 'Type', width: 4, help: 'DIR is a folder, and STMF a stream file.', value: (row) => row.type },
    owner: { heading: 'Owner', width: 10, help: 'Who may do anything with it.', value: (row) => row.owner },
    public: { heading: 'Public', width: 8, help: 'What everyone else may do.', value: (row) => row.publicAuthority },
    size: {
      heading: 'Size',
      width: 9,
      align: 'right',
      help: 'In bytes.',
      value: (row) => (row.type === 'DIR' ? '' : row.size),
    },
    changed: {
      heading: 'Changed',
      width: 19,
      help: 'When it last changed.',
      value: (row) => formatDateTime(row.changedAt),
    },
  },
};

const OBJ = param(type.path, { prompt: 'Object', help: 'The path of a stream file or a folder.', required: true });
const DIR = { ...OBJ, prompt: 'Directory', help: 'The path of the folder.' };
const DTAAUT = param(publicAuthority, {
  prompt: 'Public authority',
  help: 'What everyone but the owner may do: nothing, read (*R), or read, replace and remove (*RW). In a folder, *RW lets them add files.',
  default: '*EXCLUDE',
});

const WRKLNK = command({
  name: 'WRKLNK',
  title: 'Work with Object Links',
  help: 'Lists the stream files and folders that you may read, to remove them and to change who else may. They are under ifs/ in the data directory, and SFTP serves them.',
  params: {
    OBJ: param(type.path, {
      prompt: 'Object',
      help: "A folder, a file, or a pattern in a folder such as '/printed/*.pdf'.",
      default: "'/'",
    }),
  },
  run({ OBJ: given }, { site, session }) {
    const access = session.use(FileAccess);
    const path = site.use(StreamFiles).normalise(given);
    const isPattern = /[*?]/.test(posix.basename(path)) && !site.use(StreamFiles).exists(path);
    const isFolder = !isPattern && access.entry(path).isFolder;
    const [folder, pattern] = isFolder ? [path, '*'] : [posix.dirname(path), posix.basename(path)];
    access.entry(folder);
    const rows = (): LinkRow[] =>
      [...access.list(folder)].filter(({ name }) => matchesPattern(pattern, name)).map(rowOf);
    return new ListView(linkList, arrayRows(linkList, rows), {
      facts: () => [{ label: 'Directory', value: folder }],
      changes: [site.use(StreamFiles).changed],
      about: { DIR: folder },
      empty: 'There is nothing here that you may read.',
    });
  },
});

const RMVLNK = command({
  name: 'RMVLNK',
  title: 'Remove Link',
  help: 'Deletes a stream file, or a folder that is empty.',
  params: { OBJLNK: { ...OBJ, prompt: 'Object link' } },
  run({ OBJLNK }, { session, say }) {
    session.use(FileAccess).remove(OBJLNK);
    say(completion('CPCA087', `${OBJLNK} removed.`));
  },
});

const CRTDIR = command({
  name: 'CRTDIR',
  title: 'Create Directory',
  help: 'Creates a folder of your own among the stream files.',
  params: { DIR, DTAAUT },
  run(args, { session, say }) {
    session.use(FileAccess).makeFolder(args.DIR, args.DTAAUT);
    say(completion('CPCA085', `Directory ${args.DIR} created.`));
  },
});

const RNM = command({
  name: 'RNM',
  title: 'Rename Object',
  help: 'Gives a stream file or a folder another name, or moves it to another path.',
  params: {
    OBJ,
    NEWOBJ: param(type.path, { prompt: 'New object', help: 'The new name, or a whole path.', required: true }),
  },
  positional: 2,
  run({ OBJ: from, NEWOBJ }, { session, say }) {
    const to = NEWOBJ.startsWith('/') ? NEWOBJ : `${posix.dirname(posix.resolve('/', from))}/${NEWOBJ}`;
    session.use(FileAccess).rename(from, to);
    say(completion('GBR2842', `${from} is now ${posix.normalize(to)}.`));
  },
});

const CHGAUT = command({
  name: 'CHGAUT',
  title: 'Change Authority',
  help: 'Says what everyone else may do with a stream file or a folder of yours.',
  params: {
    OBJ,
    USER: param(type.choice('*PUBLIC'), {
      prompt: 'User',
      help: 'A stream file has an owner and a public authority, and no list of users.',
      default: '*PUBLIC',
    }),
    DTAAUT: { ...DTAAUT, default: undefined, required: true },
  },
  positional: 3,
  run(args, { session, say }) {
    session.use(FileAccess).changeAuthority(args.OBJ, args.DTAAUT);
    say(completion('GBR2843', `The public authority to ${args.OBJ} is now ${args.DTAAUT}.`));
  },
});

const CHGOWN = command({
  name: 'CHGOWN',
  title: 'Change Owner',
  help: 'Gives a stream file or a folder to another user.',
  needs: ['*ALLOBJ'],
  params: { OBJ, NEWOWN: param(type.userName, { prompt: 'New owner', help: 'Who is to own it.', required: true }) },
  positional: 2,
  run(args, { session, say }) {
    session.use(FileAccess).changeOwner(args.OBJ, args.NEWOWN);
    say(completion('GBR2844', `${args.OBJ} now belongs to ${args.NEWOWN}.`));
  },
});

export const FILE_COMMANDS = [WRKLNK, RMVLNK, CRTDIR, RNM, CHGAUT, CHGOWN];
