import { describeLocation, isTrusted, type SetLocation } from '../../archive/sets/location.js';
import type { NewItem } from '../../archive/sets/new-items.js';
import { type Context, command } from '../../cl/command.js';
import { noEffect } from '../../cl/no-effect.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { completion, counted, Failure, information } from '../../core/messages.js';
import { formatJob, type QualifiedName, toName } from '../../core/names.js';
import { CurrentJob } from '../../jobs/current-job.js';
import { requireSpecial } from '../../security/authority.js';
import { print } from '../../spool/routing/print-views.js';
import { contentsView } from '../commands/contents.js';
import { checkedPaths, SAVE_KINDS } from '../commands/save-kinds.js';
import { listingFor, remarksOnSave, type SaveOptions } from '../commands/saves.js';
import type { Member } from '../details.js';
import { OpenedBackup } from '../restore/opened-backup.js';
import { MAY_SAVE, save } from '../save.js';
import { hasFilesOfQueue, hasObject, type Part, placeOfPath } from '../scope.js';
import { ARCHIVE, ARCHIVE_PLACE, archiveAt, innerCommand } from './archive-params.js';

/** An incremental or a whole site is a set by itself. */
const KINDS = SAVE_KINDS.filter(({ name }) => !['SAVCHGOBJ', 'SAVSITE'].includes(name));
const IS_COMMAND = /^[-?]/;

/** The start of the name under which the stream files of one run are kept. */
export const PLAIN_FILES = 'FILES';

interface Planned extends Omit<Member, 'contents' | 'savedAt' | 'job'> {
  options?: SaveOptions;
}

const twoDigits = (number: number): string => String(number).padStart(2, '0');

async function planCommand(entry: string, number: number, context: Context): Promise<Planned> {
  const source = entry.slice(1).trim();
  if (entry.startsWith('?')) {
    const cause = 'A command inside a list cannot be prompted. Prompt it on the command line, and copy it.';
    context.say(information('GBR3871', '? has the effect of - here: the command is taken as it is.', { cause }));
  }
  const { kind, args } = await innerCommand(source, KINDS, 'FILES', context);
  const { parts, since } = kind.plan(args, context.session);
  if (since !== undefined) {
    throw new Failure('GBR3872', 'CHGPERIOD cannot be used in FILES.', {
      cause: 'Each save in an archive is whole by itself.',
      remedy: 'Leave it out, or use SAV itself with a PASSWORD.',
    });
  }
  const device = args.DEV === '*SAVF' ? ((args.SAVF as QualifiedName | undefined)?.name ?? '') : String(args.DEV);
  const name = `${kind.name}${twoDigits(number)}_${toName(device, 'DATA', 32)}`;
  return { name, command: source, parts, options: args as SaveOptions };
}

/** The saves that the archive has already. */
async function savesIn(location: SetLocation, password: string | undefined, context: Context): Promise<Member[]> {
  const { site, session, signal } = context;
  let old: OpenedBackup;
  try {
    old = await OpenedBackup.open(session, location, { password, signal, withoutChain: true });
  } catch (error) {
    if (error instanceof Failure && error.escape.id === 'GBR3314') return [];
    throw error;
  }
  // The new archive is believed, so it must not take over what a user could have written.
  if (!isTrusted(site, location)) requireSpecial(session, "add to an archive that is a user's stream file", '*ALLOBJ');
  if (old.header.details.isArchive === true) return old.details.members;
  throw new Failure('GBR3873', `${old.name} was not made by PKZIP, and nothing was added to it.`, {
    cause: 'It is a backup by itself, which later ones may need as it is.',
    remedy: 'Name another archive.',
  });
}

function isIn(parts: Part[], item: NewItem): boolean {
  if (item.kind === 'spooledFile') return hasFilesOfQueue(parts, item.file.queue.library, item.file.queue.name);
  return item.type === '*STMF' ? placeOfPath(parts, item.name) === 'taken' : hasObject(parts, item);
}

export const PKZIP = command({
  name: 'PKZIP',
  title: 'Save into ZIP Archive',
  help: 'Runs save commands straight into a ZIP file, encrypted with AES-256 if it has a password. All of them are of one moment, and all succeed or none. An archive that exists keeps the saves that it has.',
  positional: 2,
  params: {
    ARCHIVE,
    FILES: param(type.listOf(type.text(5000, { keepsCase: true, hint: '-Command, path' }), 300), {
      prompt: 'Save commands and files',
      help: "SAVLIB, SAVOBJ, SAV or SAVSYSINF after a hyphen, as in '-SAVLIB LIB(PAY) DEV(WEEK12)', where DEV only names the save. Anything else is the path of stream files.",
      required: true,
    }),
    PASSWORD: param(type.secret(), {
      prompt: 'Archive password',
      help: 'It is not kept. Without it no one can read the archive.',
    }),
    VPASSWORD: param(type.secret(), { prompt: 'Verify password', help: 'The same again, to catch a slip.' }),
    ...ARCHIVE_PLACE,
    TYPE: param(type.choice('*ADD', '*UPDATE'), {
      prompt: 'Type of processing',
      help: 'Both add to the archive, and create it if need be.',
      default: '*ADD',
      additional: true,
    }),
    ADVCRYPT: param(type.choice('AES256'), {
      prompt: 'Advanced encryption',
      help: "WinZip's form of it, which 7-Zip opens. Nothing weaker is offered.",
      default: 'AES256',
      additional: true,
    }),
    COMPRESS: noEffect('Compression level', 'all data is deflated'),
  },
  needs: MAY_SAVE,
  async run({ FILES, PASSWORD: password, VPASSWORD, ...args }, context) {
    const { session, signal, say, progress } = context;
    if (VPASSWORD !== undefined && VPASSWORD !== password) {
      const explanation = {
        cause: 'One of the two has a slip in it.',
        remedy: 'Type both again.',
        keyword: 'VPASSWORD',
      };
      throw new Failure('GBR3874', 'PASSWORD and VPASSWORD differ.', explanation);
    }
    const location = archiveAt(args.ARCHIVE, args);
    const kept = await savesIn(location, password, context);
    const planned: Planned[] = [];
    for (const entry of FILES.filter((each) => IS_COMMAND.test(each))) {
      planned.push(await planCommand(entry, kept.length + planned.length + 1, context));
    }
    const paths = FILES.filter((entry) => !IS_COMMAND.test(entry)).map((path) => path.replace(/^\/?/, '/'));
    if (paths.length > 0) {
      const name = `${PLAIN_FILES}${twoDigits(kept.length + planned.length + 1)}`;
      planned.push({ name, command: paths.join(' '), parts: checkedPaths({ kind: 'files', paths }, session) });
    }

    const job = formatJob(session.use(CurrentJob).get());
    const listings = planned.map(({ options, parts }) => ({ parts, list: options && listingFor(options) }));
    const set = await save(session, {
      ...{ location, password, signal, progress },
      parts: planned.flatMap(({ parts }) => parts),
      members: { kept, added: planned.map(({ options, ...member }) => ({ ...member, job })) },
      replace: kept.length > 0,
      details: { isArchive: true, isReference: false },
      moreItems: (items) =>
        listings.flatMap(({ parts, list }) => list?.(items.filter((item) => isIn(parts, item))) ?? []),
    });

    remarksOnSave(set, context);
    for (const { name, options } of planned) {
      say(information('GBR3875', `Added ${name}${set.isEncrypted ? ', encrypted with AES-256' : ''}.`));
      if (options?.OUTPUT !== '*PRINT') continue;
      const saved = await OpenedBackup.open(session, set, { password, signal });
      await print(await contentsView(session, saved, saved.member(name)), 'PKZIP', context);
    }
    say(completion('GBR3876', `${counted(planned.length, 'save')} added to ${describeLocation(set)}.`));
  },
});
