import { counted, Failure } from '../../../engine/core/messages.js';
import { FIELDS, findField } from '../../../engine/spool/headings/fields.js';
import { MOST_FIELDS, requireDistinct } from '../../../engine/spool/headings/specifications.js';
import { CAUTION, type Canvas, HEADING, LEGEND } from '../../display/canvas.js';
import { Field } from '../../display/field.js';
import { type KeyAction, Panel } from '../../panels/panel.js';
import type { Workstation } from '../../workstation.js';
import { headingLine } from './heading-line.js';

const FIRST_COLUMN = 7;
const CHOICES_PER_ROW = 5;

function ruler(length: number): string {
  const markAt = (column: number): string =>
    column % 10 === 0 ? String((column / 10) % 10) : column % 5 === 0 ? '+' : '.';
  return Array.from({ length }, (_, index) => (index === 0 ? '*' : markAt(index + 1))).join('');
}

/** One view of a heading specification. It ends with `done` if `view` is to be kept. */
export class ViewEditor extends Panel {
  private readonly inputs = Array.from({ length: MOST_FIELDS }, () => new Field({ length: 2 }));

  constructor(
    ui: Workstation,
    private readonly caption: string,
    public view: string[],
    private readonly isReadOnly: boolean,
  ) {
    super(ui);
    this.legendLines = 1;
    this.fill();
  }

  private fill(): void {
    for (const [index, input] of this.inputs.entries())
      input.offer(String(findField(this.view[index] ?? '')?.number ?? ''));
  }

  protected title(): string {
    return `${this.isReadOnly ? 'Display' : 'Define'} Heading`;
  }

  protected overview(): string[] {
    return [
      'Type the numbers of the fields in the order in which they are to stand. Enter shows the heading that they make.',
      'F6 keeps the view, and F12 or F3 leaves it as it was. A view without fields is deleted.',
    ];
  }

  protected drawBody(canvas: Canvas): void {
    const { text, hidden } = headingLine(this.view, canvas.columns);
    canvas.put(3, 2, this.caption);
    canvas.put(5, FIRST_COLUMN, ruler(canvas.columns - FIRST_COLUMN));
    canvas.put(6, 2, 'Opt', HEADING);
    canvas.put(6, FIRST_COLUMN, text, HEADING);
    if (hidden > 0)
      canvas.put(7, FIRST_COLUMN, `${counted(hidden, 'field')} will show only on a wider screen.`, CAUTION);
    if (!this.isReadOnly)
      canvas.put(9, 2, 'Type field numbers, press Enter to see the heading, and F6 to keep it.', LEGEND);
    canvas.put(11, 2, 'Fields:');
    for (const [index, input] of this.inputs.entries()) {
      if (this.isReadOnly) canvas.put(11, 11 + 5 * index, input.value);
      else canvas.field(11, 11 + 5 * index, 2, input);
    }
    canvas.put(13, 2, 'Valid field values:', LEGEND);
    for (const [index, { number, label }] of FIELDS.entries()) {
      const [row, column] = [14 + Math.floor(index / CHOICES_PER_ROW), 3 + 15 * (index % CHOICES_PER_ROW)];
      canvas.put(row, column, `${String(number).padStart(2)}-${label}`, LEGEND);
    }
  }

  private read(): void {
    const view: string[] = [];
    for (const input of this.inputs) {
      const field = findField(input.value);
      input.isInError = input.value !== '' && !field;
      if (field) view.push(field.name);
      if (!input.isInError) continue;
      this.cursor.focus(input);
      throw new Failure('GBR2552', `${input.value} is not the number of a field.`, {
        cause: `The fields are numbered from 1 to ${FIELDS.length}.`,
        remedy: 'Type one of the numbers shown, or blank it out.',
      });
    }
    requireDistinct(view);
    this.view = view;
    this.fill();
  }

  protected override ownKeys(): KeyAction[] {
    const keep = (): void => {
      this.read();
      this.close('done');
    };
    return this.isReadOnly ? [] : [{ key: 'F6', label: 'Keep and return', run: keep }];
  }

  protected enter(): void {
    if (this.isReadOnly) this.close('cancel');
    else this.read();
  }
}
