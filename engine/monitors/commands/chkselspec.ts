import { type Context, command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { arrayRows } from '../../cl/views/array-rows.js';
import { type ListType, ListView } from '../../cl/views/list.js';
import { completion, Failure } from '../../core/messages.js';
import { CurrentJob } from '../../jobs/current-job.js';
import { requireFileUse } from '../../spool/authority.js';
import { FILE_PARAMS, namedFile } from '../../spool/naming.js';
import { OUTPUT, print } from '../../spool/routing/print-views.js';
import { describeFile, type SpooledFile } from '../../spool/spooled-file.js';
import { stepsFor, type Trial, trialsOf } from '../choice.js';
import { MON, type Monitor, monitors, monitorsFor, type SelectionSpec } from '../definitions.js';
import { ownerSession } from '../owner-session.js';
import { Watch } from '../watch.js';

interface Finding {
  /** The selection spec, or *MON for the monitor's own actions. */
  spec: string;
  kind: 'test' | 'result' | 'action';
  outcome: 'yes' | 'no' | 'match' | 'no match' | 'do' | 'fail';
  text: string;
}

export const findingList: ListType<Finding & { line: number }> = {
  title: 'Check Selection Specs',
  id: (row) => row.line,
  columns: {
    spec: {
      heading: 'Spec',
      width: 10,
      help: "The selection spec. *MON is the monitor's own actions.",
      value: (row) => row.spec,
    },
    outcome: {
      heading: 'Result',
      width: 8,
      help: 'How a test came out, or whether an action would work.',
      value: (row) => row.outcome,
    },
    text: {
      heading: 'Test or action',
      width: 50,
      help: 'What was tested, or what would be done.',
      value: (row) => row.text,
    },
  },
};

function findingsOf({ spec: { name: spec, attributes }, matches, verdicts }: Trial): Finding[] {
  const tests = verdicts.map(({ criterion: { field, relation, value }, holds, found }): Finding => {
    return { spec, kind: 'test', outcome: holds ? 'yes' : 'no', text: `${field} ${relation} ${value}: ${found}` };
  });
  const text = `Sequence ${attributes.SEQ} ${attributes.TEXT}`.trim();
  return [...tests, { spec, kind: 'result', outcome: matches ? 'match' : 'no match', text }];
}

/** What each step would do with the owner's authority, given the file as it is now. */
async function foreseen(
  context: Context,
  monitor: Monitor,
  file: SpooledFile,
  spec?: SelectionSpec,
): Promise<Finding[]> {
  const session = ownerSession(context.site, monitor);
  const turn = { context: { ...context, session }, file, monitor: monitor.name };
  const findings: Finding[] = [];
  for (const step of stepsFor(context.site, monitor, spec)) {
    const finding = { spec: spec?.name ?? '*MON', kind: 'action' } as const;
    try {
      requireFileUse(session, file, 'read');
      const detail = await step.foresee?.(turn);
      findings.push({ ...finding, outcome: 'do', text: detail ? `${step.text}: ${detail}` : step.text });
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      return [...findings, { ...finding, outcome: 'fail', text: `${step.text}: ${error.message}` }];
    }
  }
  return findings;
}

function watcherOf({ site }: Context, { queue }: SpooledFile): string {
  const name = site.use(Watch).monitorOf(queue) ?? monitorsFor(site, queue)[0]?.name;
  if (name) return name;
  throw new Failure('GBR3244', `No monitor watches ${queue.name}.`, {
    cause: "MON(*OUTQ) stands for the monitor of the file's queue.",
    remedy: 'Name a monitor.',
    keyword: 'MON',
  });
}

export const CHKSELSPEC = command({
  name: 'CHKSELSPEC',
  title: findingList.title,
  help: 'A dry run: shows which selection spec a file would match, why, and what would be done with it. Nothing is done.',
  params: {
    MON: param(type.orSpecial(MON.type, '*OUTQ'), {
      prompt: 'Monitor',
      help: "*OUTQ is the monitor of the file's queue.",
      default: '*OUTQ',
    }),
    ...FILE_PARAMS,
    OUTPUT,
  },
  positional: 4,

  async run(args, context) {
    const { site, session, signal, say } = context;
    const file = namedFile(args, session, 'read');
    const monitor = site.use(Definitions).require(monitors, args.MON === '*OUTQ' ? watcherOf(context, file) : args.MON);
    const trials = await trialsOf(site, monitor, file, signal);
    const spec = trials.find(({ matches }) => matches)?.spec;
    const findings = [...trials.flatMap(findingsOf), ...(await foreseen(context, monitor, file, spec))];
    const rows = findings.map((finding, index) => ({ line: index + 1, ...finding }));
    say(
      completion(
        'GBR3245',
        `${describeFile(file)} matches ${spec ? `spec ${spec.name}` : 'no spec'} of ${monitor.name}.`,
      ),
    );
    const facts = () => [
      { label: 'Monitor', value: monitor.name },
      { label: 'File', value: file.name },
      { label: 'Matches', value: spec?.name ?? 'no spec' },
    ];
    const view = new ListView(
      findingList,
      arrayRows(findingList, () => rows),
      { facts, empty: 'Nothing would be done.' },
    );
    if (args.OUTPUT !== '*PRINT' && !session.use(CurrentJob).isSubmitted) return view;
    const report = await print(view, 'CHKSELSPEC', context, 'BSOCHKSPEC');
    say(completion('SPO1157', `Report BSOCHKSPEC is on output queue ${report.queue.name}.`));
    return undefined;
  },
});
