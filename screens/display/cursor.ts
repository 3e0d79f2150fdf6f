import { printable } from '../../engine/core/text.js';
import type { EditKey } from '../terminal/keys.js';
import { type Canvas, contains, type PlacedField, type Point } from './canvas.js';
import type { Field } from './field.js';

/** The cursor of one panel, and the editing that a 5250 does by itself. It stays with its field when that moves. */
export class Cursor {
  field: Field | undefined;
  /** Where text goes when it is typed where it does not belong. */
  fallback: Field | undefined;
  private point: Point | undefined;

  focus(field: Field | undefined, position = 0): void {
    this.field = field;
    if (field) field.position = position;
    else this.point = undefined;
  }

  /** Where it was when it was last drawn. */
  get at(): Point | undefined {
    return this.point;
  }

  moveTo(point: Point): void {
    this.field = undefined;
    this.point = point;
  }

  /** Where the cursor is on a canvas. If it has no place yet, that is the first field. */
  locate(canvas: Canvas): Point {
    let placed = this.placed(canvas);
    if (!placed && (this.field || !this.point)) {
      // Its field has gone, so it takes the one that has come in its place.
      const { point } = this;
      placed = canvas.fields.find((area) => point && contains(area, point)) ?? canvas.fields[0];
      this.focus(placed?.field);
    }
    if (placed) this.point = { row: placed.row, column: placed.column + placed.field.cursorOffset };
    const { row, column } = this.point ?? { row: 1, column: 1 };
    return { row: Math.min(row, canvas.rows), column: Math.min(column, canvas.columns) };
  }

  private placed(canvas: Canvas): PlacedField | undefined {
    return canvas.fields.find(({ field }) => field === this.field);
  }

  type(text: string, canvas: Canvas, isInserting: boolean): void {
    for (const character of printable(text)) {
      if (!this.field || this.field.options.accepts?.test(character) === false) this.leaveForText(canvas);
      if (this.field?.type(character, isInserting) !== false || isInserting) continue;
      // A full field spills into the next, as on a 5250.
      const next = canvas.fields[canvas.fields.findIndex(({ field }) => field === this.field) + 1];
      if (!next) return;
      this.focus(next.field);
      next.field.type(character, false);
    }
  }

  /** @compat A 5250 locks its keyboard here, and what is typed ahead is lost. */
  private leaveForText(canvas: Canvas): void {
    if (this.fallback) {
      this.focus(this.fallback);
      if (!this.fallback.isOffered) this.fallback.moveToEnd();
    } else if (!this.field) {
      this.tab(canvas, 1);
    }
  }

  edit(key: Exclude<EditKey, 'Insert'>, canvas: Canvas): void {
    const { field } = this;
    if (key === 'Tab' || key === 'BackTab') this.tab(canvas, key === 'Tab' ? 1 : -1);
    else if (key === 'Up' || key === 'Down') this.step(canvas, key === 'Down' ? 1 : -1, 0);
    else if (key === 'Left' || key === 'Right') this.sideways(canvas, key === 'Right' ? 1 : -1);
    else if (key === 'Home') this.focus(field?.position ? field : canvas.fields[0]?.field);
    else if (key === 'End') field?.moveToEnd();
    else if (key === 'Delete') field?.erase(field.position, 1);
    else if (key === 'EraseToEnd') field?.erase(field.position);
    else if (key === 'EraseField') field?.erase(0);
    else if (field?.position) field.erase(field.position - 1, 1);
  }

  private tab(canvas: Canvas, direction: 1 | -1): void {
    const { fields } = canvas;
    const { row, column } = this.locate(canvas);
    const current = fields.findIndex(({ field }) => field === this.field);
    if (direction < 0 && this.field?.position) return this.focus(this.field);
    const following = fields.findIndex((area) => (area.row - row || area.column - column) > 0);
    const index = current >= 0 ? current + direction : Math.max(0, following) + Math.min(0, direction);
    if (this.field) this.field.position = 0;
    if (fields.length > 0) this.focus(fields.at(index % fields.length)?.field);
  }

  private sideways(canvas: Canvas, direction: 1 | -1): void {
    const placed = this.placed(canvas);
    if (placed) {
      const { field, width } = placed;
      const hasRoom = direction < 0 ? field.position > 0 : field.cursorOffset < width - 1 || !field.isAtEndOfText;
      if (hasRoom && field.position + direction < field.options.length) {
        field.position += direction;
        return;
      }
    }
    this.step(canvas, 0, direction);
  }

  private step(canvas: Canvas, down: number, across: number): void {
    const from = this.locate(canvas);
    const wrapped = (value: number, size: number): number => ((value - 1 + size) % size) + 1;
    const point = { row: wrapped(from.row + down, canvas.rows), column: wrapped(from.column + across, canvas.columns) };
    const target = canvas.fields.find((area) => contains(area, point));
    this.point = point;
    this.field = target?.field;
    target?.field.moveToOffset(point.column - target.column);
  }
}
