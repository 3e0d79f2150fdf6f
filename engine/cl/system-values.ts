import { Topic } from '../core/events.js';
import { Failure } from '../core/messages.js';
import { didYouMean } from '../core/names.js';
import type { Site } from '../core/site.js';
import type { Memo } from '../core/store/memo.js';
import { Settings } from '../core/store/settings.js';
import { defaultOf, type Param } from './param.js';
import type { ValueType } from './types/value-type.js';

/** One setting of the whole site. List it in its subject's `systemValues`, and WRKSYSVAL and CHGSYSVAL know it. */
export interface SystemValue<Value = unknown> extends Param<Value> {
  name: string;
  default: string;
  /** Special authorities, any one of which lets a user change it. The default is *ALLOBJ. */
  needs?: readonly string[];
  /** Throws a Failure to refuse a new value. */
  check?(value: Value, site: Site): void;
}

export function systemValue<Value>(
  name: string,
  type: ValueType<Value>,
  spec: Omit<SystemValue<Value>, 'name' | 'type'>,
): SystemValue<Value> {
  return { name, type, ...spec };
}

const keyOf = ({ name }: SystemValue): string => `sysval.${name}`;

/** Reads and stores system values. It checks no authority. */
export class SystemValues {
  /** Announces the name. */
  readonly changed = new Topic<string>();
  private readonly declared = new Map<string, SystemValue>();
  private readonly known: Memo<unknown>;

  constructor(private readonly site: Site) {
    this.known = site.db.memo('settings');
  }

  register(values: readonly SystemValue[]): void {
    for (const value of values) this.declared.set(value.name, value);
  }

  all(): SystemValue[] {
    return [...this.declared.values()];
  }

  require(name: string): SystemValue {
    const value = this.declared.get(name);
    if (value) return value;
    throw new Failure('CPF1028', `System value ${name} not found.${didYouMean(name, this.declared.keys())}`, {
      cause: 'Greenbar has no system value of that name.',
      remedy: 'WRKSYSVAL lists them.',
      keyword: 'SYSVAL',
    });
  }

  /** The value is shared, and frozen. */
  get<Value>(value: SystemValue<Value>): Value {
    return this.known.get(value.name, () => this.site.use(Settings).get(keyOf(value)) ?? defaultOf(value)) as Value;
  }

  /** Whether someone has given it a value, be that the default. */
  isSet(value: SystemValue): boolean {
    return this.site.use(Settings).get(keyOf(value)) !== undefined;
  }

  set<Value>(declared: SystemValue<Value>, value: Value): void {
    declared.check?.(value, this.site);
    this.site.use(Settings).set(keyOf(declared), value);
    this.site.db.afterCommit(() => this.changed.announce(declared.name));
  }
}
