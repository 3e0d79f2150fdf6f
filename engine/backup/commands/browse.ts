import { Catalog, type CataloguedSet } from '../../archive/sets/catalog.js';
import { describeLocation, STREAM_FILES } from '../../archive/sets/location.js';
import { SaveSets } from '../../archive/sets/save-sets.js';
import { type Command, type Context, command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { arrayRows } from '../../cl/views/array-rows.js';
import { type Column, type ListType, ListView } from '../../cl/views/list.js';
import { formatDateTime, isoTime } from '../../core/dates.js';
import { completion, counted, Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { requireSpecial } from '../../security/authority.js';
import { BACKUP, backupOf, needs, partsOf } from '../details.js';
import { backupsOf } from '../history.js';
import { OpenedBackup } from '../restore/opened-backup.js';
import { MAY_SAVE } from '../save.js';
import type { Part } from '../scope.js';
import { backupSpecs } from '../specs.js';
import { contentsView, deviceOf } from './contents.js';
import { BACKSPEC, cloudFolder, type Form, IN_IFS, ON_DEVICE, ON_NETWORK } from './places.js';
import { sourceAt } from './restores.js';
import { SAVE, type Values } from './shared-params.js';

export interface BackupRow
  extends Pick<CataloguedSet, 'id' | 'volume' | 'path' | 'size' | 'isEncrypted' | 'createdBy'> {
  savedAt: string;
  type: '*FULL' | '*INCR';
  holds: string;
  /** Names it in a command. */
  device: string;
}

function describePart(part: Part): string {
  if (part.kind === 'files') return part.paths.join(' ');
  if (part.kind !== 'objects') return part.kind === 'site' ? 'Whole site' : 'System information';
  const places = part.libraries.join(' ');
  return part.names && part.names.join() !== '*ALL' ? `${part.names.join(' ')} in ${places}` : `Library ${places}`;
}

function column(heading: string, width: number, help: string, value: Column<BackupRow>['value']): Column<BackupRow> {
  return { heading, width, help, value };
}

export const backupList: ListType<BackupRow> = {
  title: 'Work with Backups',
  id: (row) => row.id,
  columns: {
    saved: column('Saved', 19, 'The moment that it holds.', (row) => formatDateTime(row.savedAt)),
    type: column('Type', 5, 'An *INCR needs the saves that came before it.', (row) => row.type),
    volume: column('Volume', 10, 'Where it is. *STMF is among the stream files.', (row) => row.volume),
    encrypted: column('AES', 3, 'Whether it is encrypted.', (row) => (row.isEncrypted ? 'Yes' : 'No')),
    holds: column('Holds', 24, 'What was asked to be saved.', (row) => row.holds),
    size: { ...column('Bytes', 13, 'The size of its ZIP file.', (row) => row.size), align: 'right' },
    by: column('By', 10, 'Who saved it.', (row) => row.createdBy),
    path: column('Path', 40, 'Its ZIP file.', (row) => row.path),
  },
};

function rowOf(set: CataloguedSet): BackupRow {
  const { id, volume, path, size, isEncrypted, createdBy } = set;
  return {
    ...{ id, volume, path, size, isEncrypted, createdBy },
    savedAt: isoTime(set.createdAt),
    type: backupOf(set)?.chain.length ? '*INCR' : '*FULL',
    holds: partsOf(set).map(describePart).join(', '),
    device: deviceOf(set),
  };
}

function backupsView(site: Site, sets: () => CataloguedSet[], title: string, empty: string): ListView<BackupRow> {
  const latestFirst = (row: BackupRow): number[] => [-Date.parse(row.savedAt), -row.id];
  const rows = arrayRows(backupList, () => sets().map(rowOf), latestFirst);
  return new ListView(backupList, rows, { title, empty, changes: [site.use(Catalog).changed] });
}

const WRKBKU = command({
  name: 'WRKBKU',
  title: 'Work with Backups',
  help: 'Lists the backups in the catalog, latest first, to look into, check and delete.',
  params: {
    DEV: param(type.orSpecial(type.name({ of: '*VOL' }), '*ALL', STREAM_FILES), {
      prompt: 'Device',
      help: 'Only those on that volume. *STMF is those that are stream files or save files.',
      default: '*ALL',
    }),
  },
  needs: MAY_SAVE,
  run({ DEV }, { site }) {
    const sets = () => site.use(Catalog).sets("purpose = ? AND ? IN ('*ALL', volume)", BACKUP, DEV);
    return backupsView(
      site,
      sets,
      backupList.title,
      'There are no backups. SAVSITE takes one, and RBLDCAT finds those on a volume.',
    );
  },
});

const WRKCLDBAK = command({
  name: 'WRKCLDBAK',
  title: 'Work with Cloud Backups',
  help: 'Lists the backups that the CLD saves of this site have made, to look into and restore from.',
  params: {
    BACKSPEC: param(type.orSpecial(BACKSPEC.type, '*ALL'), {
      prompt: BACKSPEC.prompt,
      help: BACKSPEC.help,
      default: '*ALL',
    }),
  },
  needs: MAY_SAVE,
  run({ BACKSPEC: spec }, { site }) {
    const names =
      spec === '*ALL'
        ? site
            .use(Definitions)
            .list(backupSpecs)
            .map(({ name }) => name)
        : [spec];
    const folders = names.map((name) => cloudFolder(site, name));
    const sets = () => folders.flatMap((folder) => backupsOf(site, folder, []));
    return backupsView(
      site,
      sets,
      'Work with Cloud Backups',
      'There are none. SAVLIBCLD takes one, and RBLDCAT finds those on a volume.',
    );
  },
});

function opened(form: Form, args: Values, context: Context, withoutChain: boolean): Promise<OpenedBackup> {
  const { location, ...opening } = sourceAt(form.placeOf(args, context.session), [], context);
  return OpenedBackup.open(context.session, location, { ...opening, withoutChain });
}

function displayCommand(name: string, title: string, form: Form): Command {
  const place = form.params('restore');
  return {
    name,
    title,
    help: 'Lists the objects, spooled files and stream files in a backup, each of which can be restored alone. An incremental lists all that there was at its time.',
    params: { ...place, SAVE },
    positional: Object.values(place).filter(({ required }) => required).length,
    needs: MAY_SAVE,
    async run(args, context) {
      const backup = await opened(form, args, context, true);
      return contentsView(context.session, backup, backup.member(args.SAVE as string | undefined));
    },
  };
}

const { SAVF, PASSWORD } = ON_DEVICE.params('restore');
const IN_SAVE_FILE: Form = {
  noun: 'Save File',
  params: () => ({ FILE: { ...SAVF, required: true, help: 'The name that the save gave as SAVF.' }, PASSWORD }),
  placeOf: (args, session) => (ON_DEVICE as Form).placeOf({ ...args, DEV: '*SAVF', SAVF: args.FILE }, session),
};

const CHKBKU = command({
  name: 'CHKBKU',
  title: 'Check Backup',
  help: 'Proves that a backup could be restored: reads every byte of it, and of the earlier saves that it needs.',
  params: ON_DEVICE.params('restore'),
  needs: MAY_SAVE,
  async run(args, context) {
    const backup = await opened(ON_DEVICE, args, context, false);
    context.progress(`Reading ${backup.name}`);
    await backup.verify();
    const earlier = backup.sets.length > 1 ? `, with ${counted(backup.sets.length - 1, 'earlier save')}` : '';
    context.say(completion('GBR3860', `Backup ${backup.name} is whole${earlier}.`));
  },
});

const { DEV, LABEL } = ON_DEVICE.params('restore');

const DLTBKU = command({
  name: 'DLTBKU',
  title: 'Delete Backup',
  help: "Removes a backup from its volume and from the catalog, unless a later incremental needs it. Another user's needs *ALLOBJ.",
  params: {
    DEV,
    LABEL: param(type.path, { prompt: LABEL.prompt, help: 'The path of the ZIP file on a volume.' }),
    SAVF,
  },
  needs: MAY_SAVE,
  async run(args, { site, session, say }) {
    const place = ON_DEVICE.placeOf({ ...args, LABEL: args.LABEL ?? '', PASSWORD: undefined }, session);
    const set = site.use(Catalog).at(place);
    if (set?.purpose !== BACKUP) {
      throw new Failure('GBR3861', `The catalog has no backup ${describeLocation(place).trim()}.`, {
        cause: 'On a volume, LABEL must name it.',
        remedy: 'WRKBKU lists the backups.',
      });
    }
    if (set.createdBy !== session.user) requireSpecial(session, `delete ${set.createdBy}'s backup`, '*ALLOBJ');
    const later = site
      .use(Catalog)
      .sets('purpose = ?', BACKUP)
      .find((other) => needs(other, set));
    if (later && site.use(Catalog).sets('uuid = ?', set.uuid).length === 1) {
      throw new Failure('GBR3862', `Backup ${describeLocation(set)} not deleted: a later one needs it.`, {
        cause: `${describeLocation(later)} holds only what has changed since.`,
        remedy: 'Delete the incrementals first, latest first.',
      });
    }
    await site.use(SaveSets).remove(set);
    say(completion('GBR3863', `Backup ${describeLocation(set)} deleted.`));
  },
});

export const BROWSING_COMMANDS: Command[] = [
  ...[WRKBKU, WRKCLDBAK, CHKBKU, DLTBKU],
  displayCommand('DSPBKU', 'Display Backup', ON_DEVICE),
  displayCommand('DSPRMBKIFS', 'Display Backup in IFS File', IN_IFS),
  displayCommand('DSPRMBKNET', 'Display Backup in Network File', ON_NETWORK),
  displayCommand('DSPSAVF', 'Display Save File', IN_SAVE_FILE),
];
