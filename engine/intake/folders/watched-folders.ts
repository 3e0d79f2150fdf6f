import { type Defined, definition } from '../../cl/definitions/definition.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { description, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { StreamFiles } from '../../files/stream-files.js';
import { alteredOnlyWith } from '../../security/authority.js';
import { checkInput, INPUT_PARAMS } from '../input-params.js';

const attributes = {
  PATH: param(type.path, {
    prompt: 'Folder',
    help: 'A folder among the stream files, which is made if need be. For one of this machine, mount it with ADDMFS.',
    required: true,
  }),
  ...INPUT_PARAMS,
  PATTERN: param(type.text(100, { keepsCase: true }), {
    prompt: 'Names to take',
    help: "Such as '*.txt', in any case. Hidden names and those that end in .tmp, .part and the like are never taken.",
    default: "'*'",
  }),
  SETTLE: param(type.integer(1, 86_400), {
    prompt: 'Seconds without change',
    help: 'A file counts as complete when it has not changed for this long.',
    default: '10',
  }),
  MARKER: param(type.orSpecial(type.text(20, { keepsCase: true }), '*NONE'), {
    prompt: 'Ending of marker file',
    help: "For senders that may pause for longer. With '.ok', a.txt is taken only once a.txt.ok exists, and both go.",
    default: '*NONE',
  }),
  TEXT: description,
};

export type WatchedFolder = Defined<typeof attributes>;

export const watchedFolders = definition({
  type: '*WCHFLR',
  noun: 'watched folder',
  help: 'Each complete file in a watched folder becomes a spooled file, and is then removed from the folder.',
  keyword: 'WCHFLR',
  suffix: 'WCHFLR',
  attributes,
  listed: { PATH: 30, OUTQ: 21 },
  // It reads and removes files whoever owns them.
  authorize: alteredOnlyWith('a watched folder', '*ALLOBJ'),
  check: (folder, site) => checkFolder(folder, site),
});

function checkFolder({ name, attributes: given }: WatchedFolder, site: Site): void {
  checkInput(given, site);
  const files = site.use(StreamFiles);
  const path = files.normalise(given.PATH);
  const isSame = (other: WatchedFolder): boolean =>
    other.name !== name &&
    files.normalise(other.attributes.PATH) === path &&
    other.attributes.PATTERN.toLowerCase() === given.PATTERN.toLowerCase();
  const other = site.use(Definitions).list(watchedFolders).find(isSame);
  if (!other) return void files.makeFolders(path);
  throw new Failure('GBR2830', `${other.name} watches ${path} already.`, {
    cause: 'A file can go to only one queue.',
    remedy: 'Choose another folder, or give each a PATTERN of its own.',
    keyword: 'PATH',
  });
}
