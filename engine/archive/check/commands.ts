import { type Context, command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { arrayRows } from '../../cl/views/array-rows.js';
import { type ListType, ListView } from '../../cl/views/list.js';
import { CHECKED_PARTS, type Check, type CheckRun, Checks, type Finding } from '../../core/checks.js';
import { formatDateTime } from '../../core/dates.js';
import { explain } from '../../core/explain.js';
import { completion, counted, Failure, information, warning } from '../../core/messages.js';
import { type FindingRow, Findings, type NewFinding } from './findings.js';

const MOST_SAID = 100;

/** A check that cannot finish has not passed, and does not keep the others from running. */
async function* findingsOf(
  check: Check,
  options: Pick<CheckRun, 'repairs' | 'readsSets'>,
  { signal, say, progress }: Context,
): AsyncGenerator<Finding> {
  progress(check.name);
  try {
    yield* check.run({
      ...options,
      signal,
      remark: (text) => say(information('GBR3524', text)),
      progress: (text) => progress(`${check.name}: ${text}`),
    });
  } catch (error) {
    signal.throwIfAborted();
    const { text, remedy } = explain(error);
    yield { object: check.name, problem: `The check could not finish. ${text}`, remedy };
  }
}

export const RCTSPORQ = command({
  name: 'RCTSPORQ',
  title: 'Check and Repair the Store',
  // @compat Spool Organizer recreates its data queues. What stands for them here is whatever is derived.
  help: 'Reads all that is stored, names each damaged file, and rebuilds counts, page indexes, the search index and the catalog. The site runs on meanwhile. It ends with GBR3522 if damage remains.',
  params: {
    PART: param(type.listOf(type.choice('*ALL', ...CHECKED_PARTS), CHECKED_PARTS.length), {
      prompt: 'Parts to check',
      help: '*STORE is the database and every file in it, *INDEX the search index, and *CATALOG the record of save sets.',
      default: '*ALL',
    }),
    REPAIR: param(type.yesOrNo, {
      prompt: 'Rebuild what is derived',
      help: '*NO only reports. No repair deletes a file.',
      default: '*YES',
    }),
    READSETS: param(type.yesOrNo, {
      prompt: 'Read save sets whole',
      help: '*YES fetches every byte of every save set from its volume. *NO reads only their manifests.',
      default: '*NO',
    }),
  },
  needs: ['*ALLOBJ'],
  async run({ PART, REPAIR, READSETS }, context) {
    const { site, say } = context;
    const parts = CHECKED_PARTS.filter((part) => PART.includes('*ALL') || PART.includes(part));
    const checks = parts.flatMap((part) => site.use(Checks).all.filter((check) => check.part === part));
    const found: NewFinding[] = [];
    for (const check of checks) {
      for await (const finding of findingsOf(check, { repairs: REPAIR, readsSets: READSETS }, context)) {
        const { object, problem, isRepaired } = finding;
        const remedy = isRepaired ? undefined : finding.remedy;
        if (found.push({ ...finding, remedy, part: check.part, check: check.name }) > MOST_SAID) continue;
        const text = `${object}: ${problem}`;
        say(isRepaired ? information('GBR3520', `${text} Repaired.`) : warning('GBR3521', text, { remedy }));
      }
    }
    site.use(Findings).replace(parts, found);

    const left = found.filter(({ isRepaired }) => !isRepaired).length;
    const repaired = `${counted(found.length - left, 'fault')} repaired`;
    if (left > 0) {
      throw new Failure('GBR3522', `${counted(left, 'fault remains', 'faults remain')}, ${repaired}. See DSPSPORQ.`, {
        cause: REPAIR ? 'What is damaged cannot be made again from anything else here.' : 'REPAIR(*NO) only reports.',
        remedy: 'DSPSPORQ lists each, with what to do.',
      });
    }
    say(
      completion(
        'GBR3523',
        `${counted(checks.length, 'check')} run. ${found.length > 0 ? repaired : 'No fault found'}.`,
      ),
    );
  },
});

export const findingList: ListType<FindingRow> = {
  title: 'Display Check Results',
  id: (row) => row.id,
  columns: {
    state: { heading: 'State', width: 8, help: 'DAMAGED waits for a person.', value: (row) => row.state },
    fault: {
      heading: 'Fault',
      width: 110,
      help: 'What is affected, and what the check found.',
      value: (row) => `${row.object}: ${row.problem}`,
    },
    remedy: { heading: 'Remedy', width: 70, help: 'What to do about it.', value: (row) => row.remedy },
  },
};

export const DSPSPORQ = command({
  name: 'DSPSPORQ',
  title: 'Display Check Results',
  help: 'Lists what RCTSPORQ last found, damage first.',
  params: {},
  needs: ['*ALLOBJ'],
  run(_, { site }) {
    const findings = site.use(Findings);
    const facts = () => {
      const time = findings.lastRun();
      return [{ label: 'Last check', value: time === undefined ? 'Never' : formatDateTime(time) }];
    };
    const rows = arrayRows(
      findingList,
      () => findings.all(),
      ({ state }) => [state],
    );
    return new ListView(findingList, rows, {
      facts,
      changes: [findings.changed],
      empty: 'No fault is known. RCTSPORQ checks.',
    });
  },
});
