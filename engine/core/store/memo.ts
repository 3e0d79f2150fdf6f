/** Keys can come from outside, as the names of senders do. */
const MOST_ENTRIES = 10_000;

function frozen<Value>(value: Value): Value {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return value;
  for (const member of Object.values(value)) frozen(member);
  return Object.freeze(value);
}

/** What has been worked out from tables that seldom change. `Database.memo` makes one, and keeps it true. */
export class Memo<Value> {
  private readonly entries = new Map<string, Value>();

  /** All who ask share one value, so it is frozen. */
  get(key: string, read: () => Value): Value {
    const known = this.entries.get(key);
    if (known !== undefined || this.entries.has(key)) return known as Value;
    return this.set(key, read());
  }

  /** For one who has just written what `read` would find. */
  set(key: string, value: Value): Value {
    if (this.entries.size >= MOST_ENTRIES) this.clear();
    this.entries.set(key, frozen(value));
    return value;
  }

  clear(): void {
    if (this.entries.size > 0) this.entries.clear();
  }
}
