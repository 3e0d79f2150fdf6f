import { formatJob } from '../../../engine/core/names.js';
import { fit } from '../../../engine/core/text.js';
import type { SpooledFile } from '../../../engine/spool/spooled-file.js';
import type { Canvas } from '../../display/canvas.js';
import type { Field } from '../../display/field.js';

const CONTROL_HELP = {
  title: 'Control',
  paragraphs: [
    'P5\tPage 5. P+5 and P-5 go five pages on or back.',
    '+5, -5\tFive lines on or back. 5 alone is line 5 of this page.',
    'W20\tStarts at column 20. W+5 and W-5 shift the window.',
    'T, B\tThe top, the bottom. At the bottom of a file that is still open, the viewer follows it as it grows.',
  ],
};
const FIND_HELP = {
  title: 'Find',
  paragraphs: [
    'Type some text and press Enter or F16. F16 again finds the next, F15 the one before, and F21 lists them all. The scan starts at the cursor if that is on the report.',
    "text F, text L\tThe first hit in the file, the last. Put text in apostrophes to keep it as it is: 'size L'.",
  ],
};

export interface Header {
  file: SpooledFile;
  control: Field;
  /** The same field as `control` when the two are combined. */
  find: Field;
  isFullScreen: boolean;
  pageAndLine: string;
  columns: string;
  /** Where the cursor is in the report, if it is there. */
  readout: string | undefined;
}

export function headerHeight({
  control,
  find,
  isFullScreen,
}: Pick<Header, 'control' | 'find' | 'isFullScreen'>): number {
  return (isFullScreen ? 0 : 2) + (control === find ? 1 : 2);
}

/** Draws the rows above the ruler, where IBM i has them. */
export function drawHeader(
  canvas: Canvas,
  { file, control, find, isFullScreen, pageAndLine, columns, readout }: Header,
): void {
  const right = canvas.columns - 25;
  let row = isFullScreen ? 1 : 3;
  if (!isFullScreen) {
    const whole = `${file.name}  ${formatJob(file.job)}  ${file.number}`;
    const named = whole.length <= right - 24 ? whole : `${file.name}  ${file.owner}`;
    canvas.put(2, 2, `File  . . . . . :   ${fit(named, right - 24)}`);
    canvas.put(2, right, `Page/Line   ${pageAndLine}`);
  }
  const facts = [
    isFullScreen ? `Page/Line   ${pageAndLine}` : `Columns     ${columns}`,
    `Total pages ${file.span.count}${file.isOpen ? ', open' : ''}`,
  ];
  const fields =
    control === find
      ? [{ label: 'Control/Find  . .', field: find }]
      : [
          { label: 'Control . . . . .', field: control },
          { label: 'Find  . . . . . .', field: find },
        ];
  for (const [index, { label, field }] of fields.entries()) {
    canvas.put(row, 2, label);
    canvas.field(row, 22, field === find ? right - 24 : 10, field);
    const paragraphs = [
      ...(field === control ? CONTROL_HELP.paragraphs : []),
      ...(field === find ? FIND_HELP.paragraphs : []),
    ];
    canvas.help({ row, column: 1, width: right }, { title: label.replace(/[ .]+$/, ''), paragraphs });
    canvas.put(row++, right, (index === fields.length - 1 && readout) || (facts[index] ?? ''));
  }
}
