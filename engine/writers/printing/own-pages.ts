// The pages that a writer makes itself.
import { formatDateTime } from '../../core/dates.js';
import { formatJob, formatQualified } from '../../core/names.js';
import type { Page, TextRun } from '../../core/page/model.js';
import { dotted, printable } from '../../core/text.js';
import type { SpooledFile } from '../../spool/spooled-file.js';

const COLUMNS = 78;
const LINES = 62;
const [PITCH, LINE_HEIGHT] = [7.2, 12];
const BAR = '*'.repeat(COLUMNS);

/** A page with a heading that can be read in a stack of paper, and facts beneath it. */
function sheetOf(title: string, heading: string, facts: [label: string, value: string][], foot: string[] = []): Page {
  const runs: TextRun[] = [];
  const put = (line: number, text: string, scale = 1): void => {
    const font = { family: 'mono', size: LINE_HEIGHT * scale, pitch: PITCH * scale } as const;
    const shown = printable(text).slice(0, Math.floor(COLUMNS / scale));
    runs.push({ text: shown, x: 0, y: line * LINE_HEIGHT, line, column: 1, font, bold: scale > 1, underline: false });
  };
  put(2, BAR);
  put(4, title);
  put(10, heading, heading.length > 19 ? 2 : 4);
  for (const [at, [label, value]] of facts.entries()) put(14 + at, `${dotted(label, 20)} :   ${value}`);
  for (const [at, text] of foot.entries()) put(16 + facts.length + at, text);
  put(LINES - 2, BAR);
  return { width: COLUMNS * PITCH, height: LINES * LINE_HEIGHT, runs };
}

export function jobSeparator(file: SpooledFile, writer: string, now: number): Page {
  return sheetOf('JOB SEPARATOR', file.job.user, [
    ['Job', formatJob(file.job)],
    ['Output queue', formatQualified(file.queue)],
    ['Writer', writer],
    ['Printed', formatDateTime(now)],
  ]);
}

export function fileSeparator(file: SpooledFile, writer: string, now: number): Page {
  return sheetOf('FILE SEPARATOR', file.owner, [
    ['File', `${file.name} number ${file.number}`],
    ['Job', formatJob(file.job)],
    ['User data', file.userData],
    ['Deliver to', file.extras.userPrintInfo ?? file.owner],
    ['Form type', file.formType],
    ['Pages', String(file.span.count)],
    ['Copy', `${Math.max(1, file.copies - file.copiesLeft + 1)} of ${Math.max(file.copies, file.copiesLeft)}`],
    ['Writer', writer],
    ['Printed', formatDateTime(now)],
  ]);
}

export function testPage(device: string, facts: [label: string, value: string][]): Page {
  const ruler = Array.from({ length: 8 }, (_, tens) => `....+....${tens + 1}`).join('');
  const ascii = String.fromCharCode(...Array.from({ length: 94 }, (_, at) => 33 + at));
  const foot = [ruler, ascii.slice(0, 47), ascii.slice(47), 'Accents: äöü ÄÖÜ ß éèà ñ ç   Currency: £ ¥ €'];
  return sheetOf('GREENBAR TEST PAGE', device, facts, foot);
}
