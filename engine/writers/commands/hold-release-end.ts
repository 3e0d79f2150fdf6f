import { command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import { SystemValues } from '../../cl/system-values.js';
import * as type from '../../cl/types.js';
import { completion, Failure } from '../../core/messages.js';
import { QPRTDEV } from '../../jobs/system-values.js';
import { printedRange, restartPageOf } from '../../spool/restart-page.js';
import { Spool } from '../../spool/spool.js';
import { nextPageOf } from '../operator-messages.js';
import { setRestartPage } from '../settle.js';
import type { WriterRecord } from '../writer-store.js';
import { Writers } from '../writers.js';
import { LATER, namedWriter, namedWriters, stopOption, WTR } from './params.js';

export const HLDWTR = command({
  name: 'HLDWTR',
  title: 'Hold Writer',
  help: 'Stops a writer until it is released. It keeps the file that it is printing.',
  params: { WTR, OPTION: stopOption('When to hold writer', '*IMMED') },
  positional: 2,
  async run({ WTR: name, OPTION }, { site, session, say }) {
    const { heldBy } = namedWriter(name, session);
    const writers = site.use(Writers);
    if (heldBy && !writers.attemptOf(name)) {
      throw new Failure('CPF3315', `Writer ${name} is held already.`, {
        cause: `${heldBy} has held it.`,
        remedy: 'RLSWTR releases it.',
      });
    }
    writers.update(name, { heldBy: session.user });
    const hasStopped = await writers.interrupt(name, OPTION);
    say(completion('GBR2646', `Writer ${name} ${hasStopped ? 'held' : `will be held ${LATER[OPTION]}`}.`));
  },
});

const pagesToMove = type.scalar({
  hint: '+n, -n',
  length: 8,
  expected: 'a number of pages with a sign, such as +2 or -5',
  read: ({ text }) => (/^[+-]\d{1,7}$/.test(text) ? Number(text) : undefined),
  format: (pages) => (pages < 0 ? String(pages) : `+${pages}`),
});

type Option = number | '*CURRENT' | '*BEGIN' | '*BYPASS';

function moveOn(
  { name, fileId, receipt }: WriterRecord,
  option: Option,
  page: number | undefined,
  session: Session,
): void {
  const { site, user } = session;
  if (fileId === null || receipt !== undefined || site.use(Writers).attemptOf(name)) {
    throw new Failure('CPF3314', `Writer ${name} has not stopped in a file.`, {
      cause: 'It has no file, or is still sending one. Only OPTION(*CURRENT) applies then.',
      remedy: 'Release it without OPTION or PAGE.',
      keyword: page === undefined ? 'OPTION' : 'PAGE',
    });
  }
  if (option === '*BYPASS') return void site.use(Spool).apply(fileId, 'hold', user);
  const file = site.use(Spool).require(fileId);
  const { first, last } = printedRange(file);
  const moved = typeof option === 'number' ? nextPageOf(file) + option : first;
  const chosen = page ?? Math.max(first, last > 0 ? Math.min(moved, last) : moved);
  setRestartPage(site, fileId, restartPageOf(file, chosen), user);
}

export const RLSWTR = command({
  name: 'RLSWTR',
  title: 'Release Writer',
  help: 'Lets a held writer go on, from where it stopped or from another page.',
  params: {
    WTR,
    OPTION: param(type.orSpecial(pagesToMove, '*CURRENT', '*BEGIN', '*BYPASS'), {
      prompt: 'Resume writing at',
      help: 'Where it stopped, the start of the file, or that many pages on or back. *BYPASS holds the file.',
      default: '*CURRENT',
    }),
    PAGE: param(type.integer(1, 2 ** 31), { prompt: 'Resume writing at page', help: 'A page, in place of OPTION.' }),
  },
  positional: 2,
  run({ WTR: name, OPTION, PAGE }, { site, session, say }) {
    const writer = namedWriter(name, session);
    if (!writer.heldBy) {
      throw new Failure('CPF3317', `Writer ${name} is not held.`, {
        cause: 'Only a held writer can be released.',
        remedy: 'WRKWTR shows what it is doing.',
      });
    }
    if (PAGE !== undefined && OPTION !== '*CURRENT') {
      throw new Failure('GBR2647', 'OPTION and PAGE cannot both be given.', {
        cause: 'Each says where to go on.',
        remedy: 'Leave one out.',
        keyword: 'PAGE',
      });
    }
    site.db.transaction(() => {
      if (PAGE !== undefined || OPTION !== '*CURRENT') moveOn(writer, OPTION, PAGE, session);
      site.use(Writers).update(name, { heldBy: undefined });
    });
    say(completion('GBR2648', `Writer ${name} released.`));
  },
});

export const ENDWTR = command({
  name: 'ENDWTR',
  title: 'End Writer',
  help: 'Ends a writer. The files on its queue wait.',
  params: {
    WTR: param(type.orSpecial(WTR.type, '*ALL', '*SYSVAL'), {
      prompt: 'Writer',
      help: "The writer, or *ALL. *SYSVAL is the default printer's.",
      required: true,
    }),
    OPTION: stopOption('When to end writer', '*CNTRLD'),
  },
  positional: 2,
  async run({ WTR: name, OPTION }, { site, session, say }) {
    const records = namedWriters(name === '*SYSVAL' ? site.use(SystemValues).get(QPRTDEV) : name, session);
    const ended = await Promise.all(records.map((record) => site.use(Writers).end(record, OPTION)));
    for (const [at, record] of records.entries())
      say(completion('GBR2649', `Writer ${record.name} ${ended[at] ? 'ended' : `will end ${LATER[OPTION]}`}.`));
  },
});
