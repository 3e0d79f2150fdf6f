import { compareKeys } from '../../../engine/cl/views/array-rows.js';
import type { Cell } from '../../../engine/cl/views/list.js';
import { Field } from '../../display/field.js';
import type { Entry } from './list-window.js';

export interface Typed<Row> {
  entry: Entry<Row>;
  field: Field;
}

/** The option column. What is typed belongs to its row, and stays with it when the list is paged or changes. */
export class TypedOptions<Row> {
  private readonly byId = new Map<Cell, Typed<Row>>();

  fieldFor(entry: Entry<Row>): Field {
    const field = this.byId.get(entry.id)?.field ?? new Field({ length: 2, accepts: /[\d ]/ });
    this.byId.set(entry.id, { entry, field });
    return field;
  }

  /** Forgets the empty fields of rows that are no longer on screen. */
  keepOnly(shown: readonly Entry<Row>[]): void {
    const ids = new Set(shown.map(({ id }) => id));
    for (const [id, { field }] of this.byId) {
      if (!field.value && !ids.has(id)) this.byId.delete(id);
    }
  }

  /** From the top of the list down. */
  inOrder(isDescending: boolean): Typed<Row>[] {
    const typed = [...this.byId.values()].filter(({ field }) => field.value);
    return typed.sort((a, b) => (isDescending ? -1 : 1) * compareKeys(a.entry.key, b.entry.key));
  }

  clearErrors(): void {
    for (const { field } of this.byId.values()) field.isInError = false;
  }

  clear(): void {
    this.clearErrors();
    for (const { field } of this.byId.values()) field.value = '';
  }
}
