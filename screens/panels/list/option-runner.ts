import { isDestructive } from '../../../engine/cl/command.js';
import { Commands } from '../../../engine/cl/commands.js';
import { parseStatement } from '../../../engine/cl/syntax.js';
import { Failure } from '../../../engine/core/messages.js';
import type { Ending, Workstation } from '../../workstation.js';
import { ConfirmPanel } from './confirm-panel.js';
import type { ListOption, ListScreen, PlacedColumn } from './list-screen.js';
import type { Typed } from './typed-options.js';

export interface OptionRun<Row extends object> {
  ui: Workstation;
  screen: ListScreen<Row>;
  /** From the command line. */
  parameters: string;
  prompt: boolean;
  columns(width: number): PlacedColumn<Row>[];
  /** Told of the row at which the run stops. */
  stoppedAt(typed: Typed<Row>, isError: boolean): void;
}

type Step<Row> = Typed<Row> & { option: ListOption<Row> };

function stepOf<Row extends object>(typed: Typed<Row>, { screen, stoppedAt }: OptionRun<Row>): Step<Row> {
  const option = screen.options[Number(typed.field.value)];
  if (option) return { ...typed, option };
  stoppedAt(typed, true);
  throw new Failure('CPD9178', `Option ${typed.field.value} is not valid here.`, {
    cause: `The options are ${Object.keys(screen.options).join(', ')}.`,
    remedy: 'Type one of them, or blank the option out.',
  });
}

function withOffers<Row>({ option, entry }: Step<Row>, parameters: string): string {
  const typed = parseStatement(`OPTION ${parameters}`).keywords.map(([keyword]) => keyword);
  const offered = Object.entries(option.offers?.(entry.row) ?? {}).filter(([keyword]) => !typed.includes(keyword));
  return [parameters, ...offered.map(([keyword, value]) => `${keyword}(${value})`)].join(' ');
}

/** One question for all the destructive options. */
async function confirmed<Row extends object>(
  steps: readonly Step<Row>[],
  { ui, columns }: OptionRun<Row>,
): Promise<boolean> {
  const nameOf = ({ option, entry }: Step<Row>): string =>
    (option.command?.(entry.row) ?? option.commandForAll?.([entry.row]))?.split(' ')[0] ?? '';
  const destructive = steps.filter((step) => isDestructive(nameOf(step)));
  const titles = new Set(destructive.map((step) => ui.session.site.use(Commands).require(nameOf(step)).title));
  if (titles.size === 0) return true;
  const [verb, ...noun] = [...titles][0]?.split(' ') ?? [];
  const panel = new ConfirmPanel(ui, {
    title: titles.size === 1 ? `Confirm ${verb} of ${noun.join(' ').replace(/(?<![sy])$/, 's')}` : 'Confirm Options',
    choices: [...new Set(destructive.map(({ field, option }) => `${field.value}=${option.label}`))].join(' and '),
    rows: destructive.map(({ field, entry }) => ({ option: field.value, row: entry.row })),
    columns,
  });
  return (await panel.show()) === 'done';
}

/** Runs typed options from the top down. An error or F3 stops at its row, and the later options stay typed. */
export async function runOptions<Row extends object>(
  typed: readonly Typed<Row>[],
  run: OptionRun<Row>,
): Promise<Ending> {
  const { ui, parameters } = run;
  const steps = typed.map((each) => stepOf(each, run));
  if (!(await confirmed(steps, run))) return 'cancel';
  const taken = new Set<Step<Row>>();
  for (const [index, step] of steps.entries()) {
    const { option, entry } = step;
    if (taken.has(step)) continue;
    const together = option.commandForAll ? steps.filter((each) => each.option === option) : [step];
    let ending: Ending;
    try {
      const prompt = run.prompt || (option.prompt && !parameters);
      const command = option.command?.(entry.row) ?? option.commandForAll?.(together.map((each) => each.entry.row));
      ending = command
        ? await ui.run(command, { prompt, parameters: withOffers(step, parameters), fixed: true })
        : ((await option.open?.(entry.row, ui)) ?? 'done');
    } catch (error) {
      run.stoppedAt(step, true);
      throw error;
    }
    for (const each of together) {
      each.field.value = '';
      taken.add(each);
    }
    if (ending === 'exit' || ending === 'leave') {
      run.stoppedAt(steps[index + 1] ?? step, false);
      return ending;
    }
  }
  return 'done';
}
