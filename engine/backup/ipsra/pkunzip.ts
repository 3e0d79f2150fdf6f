import { type Context, command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { arrayRows } from '../../cl/views/array-rows.js';
import { type Column, type ListType, ListView } from '../../cl/views/list.js';
import { formatDateTime, isoTime } from '../../core/dates.js';
import { completion, counted, Failure } from '../../core/messages.js';
import { matchesPattern } from '../../files/pattern.js';
import { deviceOf } from '../commands/contents.js';
import { RESTORE_KINDS } from '../commands/restore-kinds.js';
import { runRestore } from '../commands/restores.js';
import type { Member } from '../details.js';
import { choose } from '../restore/choice.js';
import { OpenedBackup } from '../restore/opened-backup.js';
import { MAY_SAVE } from '../save.js';
import { WHOLE_SITE } from '../scope.js';
import { ARCHIVE, ARCHIVE_PLACE, archiveAt, innerCommand } from './archive-params.js';
import { PLAIN_FILES } from './pkzip.js';

export interface MemberRow extends Pick<Member, 'name' | 'command' | 'job'> {
  savedAt: string;
  objects: number;
  files: number;
  size: number;
  /** Names the archive in DSPBKU. */
  device: string;
}

function column(heading: string, width: number, help: string, value: Column<MemberRow>['value']): Column<MemberRow> {
  return { heading, width, help, value };
}

export const memberList: ListType<MemberRow> = {
  title: 'View ZIP Archive',
  id: (row) => row.name,
  columns: {
    name: column('Name', 22, 'Names the save in FILES.', (row) => row.name),
    saved: column('Saved', 16, 'The moment that it holds.', (row) => formatDateTime(row.savedAt).slice(0, 16)),
    objects: { ...column('Objects', 7, 'How many definitions it holds.', (row) => row.objects), align: 'right' },
    files: {
      ...column('Files', 6, 'How many spooled files and stream files it holds.', (row) => row.files),
      align: 'right',
    },
    size: {
      ...column('Length', 12, 'The bytes of those files, before compression.', (row) => row.size),
      align: 'right',
    },
    job: column('Save Job', 28, 'The job that ran PKZIP.', (row) => row.job),
    command: column('Command', 40, 'As it was given to PKZIP.', (row) => row.command),
  },
};

const BRIEF = ['name', 'saved', 'objects', 'files', 'size'];

async function view(backup: OpenedBackup, members: readonly Member[], showsAll: boolean): Promise<ListView<MemberRow>> {
  const rows: MemberRow[] = [];
  for (const member of members) {
    const { objects, spooledFiles, files } = await choose(backup, member, WHOLE_SITE);
    const sizes = [
      ...spooledFiles.map(({ file }) => file.size),
      ...files.flatMap(({ key, size }) => (key ? [size] : [])),
    ];
    const counts = { objects: objects.length, files: sizes.length, size: sizes.reduce((sum, size) => sum + size, 0) };
    const { name, command, job } = member;
    rows.push({ name, savedAt: isoTime(member.savedAt), ...counts, job, command, device: deviceOf(backup.location) });
  }
  const facts = [
    { label: 'Archive', value: backup.name },
    { label: 'Encryption', value: backup.isEncrypted ? 'AES-256' : 'None' },
  ];
  const views = showsAll ? [['name', 'command'], ['name', 'saved', 'job'], BRIEF] : [BRIEF];
  const read = arrayRows(
    memberList,
    () => rows,
    (row) => [rows.indexOf(row)],
  );
  return new ListView(memberList, read, { facts: () => facts, views: () => views, empty: 'No save has that name.' });
}

/** @compat One restore to a run, so that each is all or nothing. */
function theOne(members: readonly Member[], backup: OpenedBackup): Member {
  const [member] = members;
  if (member && members.length === 1) return member;
  throw new Failure('GBR3877', `FILES must pick one save in ${backup.name}, and picks ${members.length}.`, {
    cause: `It holds ${backup.details.members.map(({ name }) => name).join(', ')}. Only ${PLAIN_FILES}nn needs no RSTIPSRA.`,
    remedy: 'Name one in FILES, and give its restore command in RSTIPSRA.',
    keyword: 'FILES',
  });
}

async function test(backup: OpenedBackup, { say, progress }: Context): Promise<void> {
  progress(`Reading ${backup.name}`);
  await backup.verify();
  say(completion('GBR3878', `No errors in ${backup.name}: ${counted(backup.details.members.length, 'save')} tested.`));
}

export const PKUNZIP = command({
  name: 'PKUNZIP',
  title: 'View, Test or Restore ZIP Archive',
  help: 'Lists the saves in an archive that PKZIP made, checks every byte of it, or restores from one of them: all that is asked for, or nothing.',
  positional: 2,
  params: {
    ARCHIVE,
    FILES: param(type.listOf(type.text(128, { hint: 'Name of a save' }), 300, '*ALL'), {
      prompt: 'Saves',
      help: 'Their names, such as SAVLIB01_WEEK12, in which * and ? may stand.',
      default: '*ALL',
    }),
    TYPE: param(type.choice('*VIEW', '*TEST', '*EXTRACT'), {
      prompt: 'Type of processing',
      help: '*VIEW lists the saves, *TEST reads the whole archive, and *EXTRACT restores.',
      default: '*VIEW',
    }),
    RSTIPSRA: param(type.commandString, {
      prompt: 'Restore command',
      help: 'RSTLIB, RSTOBJ, RST or RSTSYSINF, for *EXTRACT. Its DEV is ignored. Stream files that PKZIP was given by path need none.',
    }),
    PASSWORD: param(type.secret(), {
      prompt: 'Archive password',
      help: 'Needed to view it too, since its list of contents is encrypted.',
    }),
    VIEWOPT: param(type.choice('*NORMAL', '*ALL'), {
      prompt: 'View options',
      help: '*ALL adds the command and the job of each save.',
      default: '*NORMAL',
    }),
    EXDIR: param(type.orSpecial(type.path, '*SAME'), {
      prompt: 'Extract to folder',
      help: 'Without RSTIPSRA: a folder for the stream files, below which they keep their paths.',
      default: '*SAME',
      additional: true,
    }),
    OVERWRITE: param(type.yesOrNo, {
      prompt: 'Overwrite existing files',
      help: 'Without RSTIPSRA: whether stream files that are there already are replaced.',
      default: '*NO',
      additional: true,
    }),
    ...ARCHIVE_PLACE,
  },
  needs: MAY_SAVE,
  async run({ FILES, TYPE, RSTIPSRA, PASSWORD: password, EXDIR, ...args }, context) {
    const { session, signal } = context;
    if (RSTIPSRA !== undefined && TYPE !== '*EXTRACT') {
      const explanation = { cause: `TYPE(${TYPE}) restores nothing.`, remedy: 'Give TYPE(*EXTRACT).', keyword: 'TYPE' };
      throw new Failure('GBR3879', 'RSTIPSRA needs TYPE(*EXTRACT).', explanation);
    }
    const source = { location: archiveAt(args.ARCHIVE, args), password, signal };
    const backup = await OpenedBackup.open(session, source.location, source);
    // @compat PKUNZIP shows a ! before the name of what is encrypted, and people copy it.
    const isPicked = ({ name }: Member): boolean => FILES.some((each) => matchesPattern(each.replace(/^!/, ''), name));
    const members = backup.details.members.filter((member) => FILES.length === 0 || isPicked(member));
    if (TYPE === '*VIEW') return view(backup, members, args.VIEWOPT === '*ALL');
    if (TYPE === '*TEST') return test(backup, context);

    if (RSTIPSRA !== undefined) {
      const inner = await innerCommand(RSTIPSRA, RESTORE_KINDS, 'RSTIPSRA', context);
      const request = { ...source, ...inner.kind.plan(inner.args), member: theOne(members, backup).name };
      return runRestore(request, inner.args, 'PKUNZIP', context);
    }
    const { name, parts } = theOne(
      members.filter((member) => member.name.startsWith(PLAIN_FILES)),
      backup,
    );
    const renames = EXDIR === '*SAME' ? [] : [{ from: '/', to: EXDIR }];
    const only = args.OVERWRITE ? undefined : 'new';
    return runRestore({ ...source, parts, member: name, renames, only }, {}, 'PKUNZIP', context);
  },
});
