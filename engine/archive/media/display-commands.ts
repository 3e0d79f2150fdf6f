import { type Context, command } from '../../cl/command.js';
import { noEffect } from '../../cl/no-effect.js';
import { type Args, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import type { ListView } from '../../cl/views/list.js';
import type { Condition } from '../../cl/views/sql-rows.js';
import { Failure } from '../../core/messages.js';
import { HDGSPC } from '../../spool/headings/specifications.js';
import { requireEnrolled } from '../online/authority.js';
import { listEntries } from '../online/entry-list.js';
import {
  requireDatabase,
  SEARCH_PARAMS,
  STORED_SEARCH_PARAMS,
  storedSearchNamed,
  typedSearch,
} from '../online/stored-searches.js';
import { Catalog } from '../sets/catalog.js';
import { describeLocation } from '../sets/location.js';
import { ARCFILE_PARAMS, memberNamed } from './arcfiles.js';
import { inSet } from './authority.js';
import { ENTRIES, usableArchived } from './entries.js';
import { ARCHIVED_COLUMNS, type ArchivedRow, archivedHitList, archivedList, archivedRow } from './entry-list.js';
import { findArchived, inCatalog } from './find-entries.js';
import { type MediaKind, OPTICAL, TAPE } from './kinds.js';
import { archiveAt } from './named-set.js';
import { DIRPATH, opticalPath, pathPart, tapePath, volumeName } from './targets.js';

const WITHOUT_HITS = `(SELECT *, NULL AS hit FROM ${ENTRIES}) AS entries`;
const WITH_HITS = `(SELECT entries.*, value AS hit
  FROM json_each(?) AS hits CROSS JOIN ${ENTRIES} ON entries.id = CAST(hits.key AS INTEGER)) AS entries`;

const VOL = param(type.orSpecial(volumeName, '*ALL', '*MOUNTED', '*ARCFILE'), {
  prompt: 'Volume identifier',
  help: 'Only the archives on this volume. *MOUNTED is the one that a device names, and *ARCFILE goes with ARCFILE.',
  default: '*ALL',
});
const WHOLE_ARCHIVE = 'Shows all of that archive, even what the catalog does not list, reading it from VOL if need be.';

const SEARCH = {
  SRCHSPEC: STORED_SEARCH_PARAMS.SRCHSPEC,
  ...SEARCH_PARAMS,
  SRCHUSER: STORED_SEARCH_PARAMS.SRCHUSER,
  HDGSPEC: HDGSPC,
  ARCFILE: { ...ARCFILE_PARAMS.ARCFILE, help: 'Shows all of one member of this ARCFILE.', additional: true },
  ARCMBR: { ...ARCFILE_PARAMS.ARCMBR, additional: true },
};
type SearchArgs = Args<typeof SEARCH>;

/** Which part of the media is asked for. */
interface Media {
  volume: string;
  /** Of one archive. */
  path?: string;
  /** How the paths of all that are meant start. */
  below?: string;
}

async function scopeOf(
  kind: MediaKind,
  { volume, path, below = '' }: Media,
  args: SearchArgs,
  context: Context,
): Promise<[string, Condition]> {
  const isMember = volume === '*ARCFILE' || args.ARCFILE !== '*NONE';
  if (!isMember && (volume === '*MOUNTED' || (path && volume === '*ALL'))) {
    throw new Failure('GBR3613', 'A volume must be named.', {
      cause: 'An archive is known by its volume and its name.',
      remedy: 'Give VOL. WRKVOL lists the volumes.',
      keyword: 'VOL',
    });
  }
  const location = isMember ? memberNamed(args, context.session) : path && { volume, path };
  if (location) return [describeLocation(location), inSet(await archiveAt(location, context))];
  const part = { sql: "? IN (volume, '*ALL') AND instr(path, ?) = 1", values: [volume, below] };
  const shown = [kind.catalog, volume === '*ALL' ? '' : volume, below];
  return [shown.filter(Boolean).join(', '), inCatalog(kind, part)];
}

async function display(
  kind: MediaKind,
  media: Media,
  args: SearchArgs,
  context: Context,
): Promise<ListView<ArchivedRow>> {
  const { site, session } = context;
  requireEnrolled(session);
  const named = storedSearchNamed(args, session);
  // A default search of another database is for the command that lists that one.
  const stored = args.SRCHSPEC === '*DFT' && named?.attributes.DB !== kind.database ? undefined : named;
  if (stored) requireDatabase(stored, kind.database);
  const [shown, scope] = await scopeOf(kind, media, args, context);
  const { conditions, hits } = await findArchived([scope], stored ? [stored.attributes, args] : [args], context);
  const facts = [
    { label: 'In', value: shown },
    ...(stored ? [{ label: 'Stored search', value: stored.name }] : []),
    ...(args.WORDS === '*NONE' ? [] : [{ label: 'Words', value: args.WORDS }]),
  ];
  return listEntries(hits ? archivedHitList : archivedList, session, {
    from: hits ? WITH_HITS : WITHOUT_HITS,
    fromValues: hits && [JSON.stringify(Object.fromEntries([...hits].map(([id, hit]) => [id, hit ?? null])))],
    where: () => [...(hits ? [scope] : conditions), usableArchived(session, 'see')],
    columns: ARCHIVED_COLUMNS,
    toRow: archivedRow,
    order: args.ORDER === '*NEWEST' && stored ? stored.attributes.ORDER : args.ORDER,
    heading: args.HDGSPEC,
    facts: () => facts,
    title: `Display ${kind === TAPE ? 'Archived' : 'Optical'} Entries`,
    about: { COMMAND: `DSP${kind.prefix}E`, SEARCH: `DB(${kind.database}) ${typedSearch(args)}` },
    changes: [site.use(Catalog).changed],
    empty: `No archived entry that ${session.user} may see meets the search. ${kind.prefix}OUTQ and ${kind.prefix}OLE add entries.`,
  });
}

export const DSPARCE = command({
  name: 'DSPARCE',
  title: 'Display Archived Entries',
  help: 'Lists the entries that you may see in the archive catalog, or in one archive, to view, reprint, mail or put back online.',
  params: {
    VOL,
    FILELABEL: param(type.orSpecial(pathPart(17), '*ALL'), {
      prompt: 'File label on tape',
      help: WHOLE_ARCHIVE,
      default: '*ALL',
    }),
    ...SEARCH,
    DEV: param(type.orSpecial(volumeName, '*ARCFILE'), {
      prompt: 'Device',
      help: 'Stands for the volume, unless VOL names one.',
      additional: true,
    }),
    SEQNBR: noEffect('Tape sequence number', 'a volume finds its save sets by name'),
    ENDOPT: noEffect('End of tape option', 'the system that mounts a tape also rewinds and unloads it'),
  },
  positional: 2,
  run(args, context) {
    const volume = args.VOL.startsWith('*') ? (args.DEV ?? args.VOL) : args.VOL;
    const path = args.FILELABEL === '*ALL' ? undefined : tapePath(args.FILELABEL);
    return display(TAPE, { volume, path }, args, context);
  },
});

export const DSPOPTE = command({
  name: 'DSPOPTE',
  title: 'Display Optical Entries',
  help: 'Lists the entries that you may see in the optical catalog, or in one archive, to view, reprint, mail or put back online.',
  params: {
    VOL,
    DIRPATH: { ...DIRPATH, help: 'The folders in which TGTDIR is, from the top.' },
    TGTDIR: param(type.orSpecial(pathPart(30), '*ALL'), {
      prompt: 'Target directory name',
      help: `${WHOLE_ARCHIVE} *ALL is every archive in those folders and below them.`,
      default: '*ALL',
    }),
    ...SEARCH,
  },
  positional: 3,
  run(args, context) {
    const path = args.TGTDIR === '*ALL' ? undefined : opticalPath(args.DIRPATH, args.TGTDIR);
    const below = args.DIRPATH.map((folder) => `${folder}/`).join('');
    return display(OPTICAL, { volume: args.VOL, path, below }, args, context);
  },
});
