import type { Arrangement, Cell, Key, Keyed, ListView, RowQuery } from '../../../engine/cl/views/list.js';

export interface Entry<Row> extends Keyed<Row> {
  id: Cell;
  /** It has left this part of the list, and keeps its line only so that nothing moves under the cursor. */
  isGone?: boolean;
}

/** The rows of a list that are on screen. No others are read. */
export class ListWindow<Row extends object> {
  entries: Entry<Row>[] = [];
  hasMore = false;
  height = 0;
  arrangement: Arrangement = {};
  /** Absent at the top of the list, where new rows may come in above. */
  private top: Key | undefined;

  constructor(private readonly view: ListView<Row>) {}

  read(query: Omit<RowQuery, keyof Arrangement>): Entry<Row>[] {
    return this.view
      .read({ ...this.arrangement, ...query })
      .map((keyed) => ({ ...keyed, id: this.view.type.id(keyed.row) }));
  }

  private fromTop(): Entry<Row>[] {
    return this.read({ from: this.top && { key: this.top, inclusive: true }, limit: this.height + 1 });
  }

  private take(entries: Entry<Row>[]): void {
    this.entries = entries.slice(0, this.height);
    this.hasMore = entries.length > this.height;
  }

  reload(): void {
    this.take(this.fromTop());
    if (this.entries.length === 0 && this.top) this.toBottom();
  }

  /** Takes in changes, but leaves the first `pinned` entries on their lines. */
  update(pinned: number): void {
    if (pinned === 0) return this.reload();
    const fresh = this.fromTop();
    const kept = this.entries
      .slice(0, pinned)
      .map((old) => fresh.find(({ id }) => id === old.id) ?? { ...old, isGone: true });
    this.take([...kept, ...fresh.filter(({ id }) => !kept.some((entry) => entry.id === id))]);
  }

  positionAt(key: Key | undefined): void {
    this.top = key;
    this.reload();
  }

  toBottom(): void {
    const last = this.read({ backward: true, limit: this.height + 1 });
    this.top = last.length > this.height ? last[this.height - 1]?.key : undefined;
    this.take(this.fromTop());
  }

  /** Returns false if there is no such page. */
  turn(direction: 1 | -1): boolean {
    if (direction > 0) {
      const last = this.entries.at(-1);
      const [next] = last ? this.read({ from: { key: last.key, inclusive: false }, limit: 1 }) : [];
      if (next) this.positionAt(next.key);
      return next !== undefined;
    }
    const from = { key: this.entries[0]?.key ?? this.top ?? [], inclusive: false };
    const earlier = this.top ? this.read({ from, backward: true, limit: this.height + 1 }) : [];
    this.positionAt(earlier.length > this.height ? earlier[this.height - 1]?.key : undefined);
    return earlier.length > 0;
  }
}
