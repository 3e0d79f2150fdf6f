import type { Command, Context } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import { SystemValues } from '../../cl/system-values.js';
import * as type from '../../cl/types.js';
import { ListView } from '../../cl/views/list.js';
import type { View } from '../../cl/views/view.js';
import { formatDateTime } from '../../core/dates.js';
import { fit, printable, sliceColumns, widthOf } from '../../core/text.js';
import { CurrentJob } from '../../jobs/current-job.js';
import { QSYSNAME } from '../../jobs/system-values.js';
import { Receiving } from '../receiving.js';
import type { SpooledFile } from '../spooled-file.js';
import { route } from './route.js';

/** The commands that show a list or details. */
const SHOWS = /^(WRK|DSP|WHY|FND|EDT|SLT)/;
/** Those that show a report. A copy of one would escape the authority of its queue, and RPRSPLF prints it. */
const SHOWS_REPORT = ['DSPSPLF'];
const BOTTOM_MARGIN = 6;
const UTF_8 = 1208;

export const OUTPUT = param(type.choice('*', '*PRINT'), {
  prompt: 'Output',
  help: '* shows it. *PRINT makes a spooled file of it, through the printer file QSYSPRT. A submitted job always prints.',
  default: '*',
  additional: true,
});

/** Lines of at most that width. What does not fit goes on below, set in. */
function* folded(text: string, width: number): Generator<string> {
  for (let line of text.replace(/\n$/, '').split('\n')) {
    for (; widthOf(line) > width; line = `    ${sliceColumns(line, foldAt(line, width)).trimStart()}`) {
      yield sliceColumns(line, 0, foldAt(line, width));
    }
    yield line;
  }
}

/** At the last blank in the second half of the line, or else at the last whole character. */
function foldAt(line: string, width: number): number {
  const head = sliceColumns(line, 0, width);
  const column = widthOf(head.slice(0, Math.max(0, head.lastIndexOf(' '))));
  return column > width / 2 ? column : width;
}

/** A view as pages of text. Each has the title and, for a list, the column headings. */
async function* pagesOf(
  view: View,
  stamp: string,
  size: { length: number; width: number },
  signal: AbortSignal,
): AsyncGenerator<Buffer> {
  const headings: string[] = [];
  let headingsToCome = view instanceof ListView ? 1 + Number((view.options.facts?.() ?? []).length > 0) : 0;
  let lines: string[] = [];
  let number = 0;
  const page = (): Buffer => {
    const right = `${stamp}   Page ${++number}`;
    const title = `${fit(printable(view.title), Math.max(view.title.length + 2, size.width - right.length))}${right}`;
    const text = `${number > 1 ? '\f' : ''}${[title, '', ...headings, ...lines].join('\n')}\n`;
    lines = [];
    return Buffer.from(text);
  };
  for await (const piece of view.text()) {
    signal.throwIfAborted();
    if (headingsToCome-- > 0) {
      headings.push(...folded(piece, size.width));
      continue;
    }
    for (const line of folded(piece, size.width)) {
      if (lines.push(line) + headings.length + 2 < size.length - BOTTOM_MARGIN) continue;
      yield page();
      await new Promise(setImmediate);
    }
  }
  if (lines.length > 0 || number === 0) yield page();
}

/** `name` is the command's. Without `fileName`, the printer file names the spooled file. */
export async function print(view: View, name: string, context: Context, fileName?: string): Promise<SpooledFile> {
  const { site, session, signal, say } = context;
  const printerFile = { library: 'QSYS', name: name === 'DSPJOBLOG' ? 'QPJOBLOG' : 'QSYSPRT' };
  const { file, values } = route(session, { printerFile, source: name, say });
  const size = values.PAGESIZE === '*AUTO' ? { length: 66, width: 132 } : values.PAGESIZE;
  const stamp = `${site.use(SystemValues).get(QSYSNAME)}   ${formatDateTime(session.use(CurrentJob).now())}`;
  const extras = { ...file.extras, title: view.title, origin: `${name} OUTPUT(*PRINT)` };
  const receiving = site.use(Receiving);
  const hints = { format: 'text', ccsid: UTF_8 };
  const spooled = await receiving.submit(
    pagesOf(view, stamp, size, signal),
    { ...file, name: fileName ?? file.name, extras },
    hints,
    signal,
  );
  for (const message of receiving.receiptFor(spooled)) say(message);
  return spooled;
}

/** What a command does with its view, given its OUTPUT. */
export async function shownOrPrinted(
  view: View,
  name: string,
  output: unknown,
  context: Context,
): Promise<View | undefined> {
  if (output !== '*PRINT' && !context.session.use(CurrentJob).isSubmitted) return view;
  return void (await print(view, name, context));
}

/** Gives OUTPUT(*PRINT) to a command that shows a list or details. The engine passes every command through it. */
export function withPrintedOutput(command: Command): Command {
  if (!SHOWS.test(command.name) || SHOWS_REPORT.includes(command.name) || 'OUTPUT' in command.params) return command;
  return {
    ...command,
    params: { ...command.params, OUTPUT },
    async run(args, context) {
      const view = await command.run(args, context);
      return view ? shownOrPrinted(view, command.name, args.OUTPUT, context) : undefined;
    },
  };
}
