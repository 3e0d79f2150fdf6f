import { command } from '../../cl/command.js';
import { arrayRows } from '../../cl/views/array-rows.js';
import { type Column, type ListType, ListView } from '../../cl/views/list.js';
import { counted, warning } from '../../core/messages.js';
import { widthOf } from '../../core/text.js';
import { CurrentJob } from '../../jobs/current-job.js';
import { FILE_PARAMS, namedFile } from '../../spool/naming.js';
import { requirePages } from '../../spool/report/report-view.js';
import { rulesFor } from '../rules/groups.js';
import { PART, partOf, RULGRP, VALUE_PARAMS, valueSettings } from './params.js';
import { MOST_PREVIEWED, type Summary, TableRun } from './task.js';

type Row = Record<string, string>;

const { ID, ...NAME } = FILE_PARAMS;
const WIDEST = 60;

/** The table of a report, as a conversion would give it. */
export class TableView extends ListView<Row> {}

function viewOf({ headings, isNumeric, preview, rows: count, untaken }: Summary, file: string): TableView {
  const rows = preview.map(
    (values): Row => Object.fromEntries(headings.map((heading, at) => [heading, values[at] ?? ''])),
  );
  const numbers = new Map(rows.map((row, index) => [row, index]));
  const columns = headings.map((heading, at): [string, Column<Row>] => {
    const width = Math.min(WIDEST, Math.max(1, ...preview.map((values) => widthOf(values[at] ?? ''))));
    const value = (row: Row): string => row[heading] ?? '';
    return [
      `column${at}`,
      { heading, width, help: 'A column of the report.', align: isNumeric[at] ? 'right' : undefined, value },
    ];
  });
  const type: ListType<Row> = {
    title: 'Display Spooled File Table',
    columns: Object.fromEntries(columns),
    id: (row) => numbers.get(row) ?? 0,
  };
  const facts = [
    { label: 'File', value: file },
    { label: 'Rows', value: String(count) },
    { label: 'Lines not taken', value: String(untaken) },
  ];
  return new TableView(
    type,
    arrayRows(type, () => rows),
    { facts: () => facts, empty: 'This part of the report has no lines.' },
  );
}

export const DSPSPLTBL = command({
  name: 'DSPSPLTBL',
  title: 'Display Spooled File Table',
  help: `Shows up to ${counted(MOST_PREVIEWED, 'row')} of what CVTSPLXLS would make of a report, or the lines that it would leave out.`,
  params: { ...NAME, RULGRP, PART, ...VALUE_PARAMS, ID },
  positional: 3,
  async run(args, context) {
    const { site, session, say } = context;
    const file = namedFile(args, session, 'read');
    requirePages(file);
    const now = session.use(CurrentJob).now();
    const rules = await rulesFor(site, args.RULGRP, file, now);
    const settings = { ...valueSettings(args, session), part: partOf(args.PART), rules, now };
    const run = new TableRun({ source: { span: file.span }, type: 'preview', settings }, file.size, context);
    // A preview has no bytes, so one step runs it to its end.
    await run.bytes().next();
    if (run.summary.rows > MOST_PREVIEWED) {
      say(warning('GBR3003', `Only the first ${counted(MOST_PREVIEWED, 'row')} are shown. CVTSPLXLS gives them all.`));
    }
    return viewOf(run.summary, file.name);
  },
});
