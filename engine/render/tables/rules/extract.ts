import { keyOf } from '../detect/lines.js';
import { best } from '../detect/statistics.js';
import { OtherLines } from '../other-lines.js';
import type { TableSettings } from '../settings.js';
import { asJson, type Scratch, Spill } from '../spill.js';
import { type ColumnSpec, type Extract, type NestedRecord, TableBuilder } from '../table.js';
import { TEXT } from '../values/column-type.js';
import { type Found, RecordFinder } from './records.js';
import type { DataRule, RecordRule, RulesGroup } from './rules.js';

function specOf({ description, isText, width, emptyBefore, headingStyle }: DataRule): ColumnSpec {
  return { heading: description, type: isText ? TEXT : undefined, width, emptyBefore, headingStyle };
}

/** A record and those that it is nested in, from itself outward. */
function lineage({ records }: RulesGroup, name: string): RecordRule[] {
  const rule = records.find((record) => record.name === name);
  return rule ? [rule, ...lineage({ records, data: [] }, rule.parent ?? '')] : [];
}

/**
 * Lays nested records out flat. The commonest gives the rows. Those around it or before it are carried down, those
 * inside it add to its row, and the rest, such as totals, get tables of their own.
 */
function flattened(
  rules: RulesGroup,
  records: Iterable<Found>,
  counts: Map<string, number>,
  scratch: Scratch,
): TableBuilder[] {
  const fieldsOf = (name: string): DataRule[] => rules.data.filter(({ record }) => record === name);
  const startOf = (name: string): string => lineage(rules, name).find(({ isSameLine }) => !isSameLine)?.name ?? name;
  const starts = [...new Set([...counts.keys(), ...rules.records.map(({ name }) => name)].map(startOf))];
  const size = (start: string): number => rules.data.filter(({ record }) => startOf(record) === start).length;
  const main = best(starts, (start) => (size(start) > 0 ? (counts.get(start) ?? 0) + size(start) / 1000 : -1)) ?? '';
  const isInMain = (name: string): boolean => lineage(rules, name).some((rule) => rule.name === main);
  const isCarried = (name: string): boolean => !isInMain(name) && starts.indexOf(startOf(name)) < starts.indexOf(main);

  const columns = rules.data.filter(({ record }) => isInMain(record) || isCarried(record));
  const detail = new TableBuilder('Detail', columns.map(specOf), scratch);
  const apart = rules.records.filter(({ name }) => !isInMain(name) && !isCarried(name) && fieldsOf(name).length > 0);
  const own = new Map(
    apart.map(({ name, description }) => [name, new TableBuilder(description, fieldsOf(name).map(specOf), scratch)]),
  );
  const places = columns.map((field) => ({ record: field.record, at: fieldsOf(field.record).indexOf(field) }));
  const current = new Map<string, string[]>();
  /** Records whose values are in no row yet. */
  const waiting = new Set<string>();
  const addRow = (): void => {
    detail.add(places.map(({ record, at }) => current.get(record)?.[at] ?? ''));
    for (const name of current.keys()) if (isInMain(name)) current.delete(name);
    waiting.clear();
  };
  for (const { record, values } of records) {
    const earlier = current.get(record);
    if (isCarried(record)) {
      if (earlier?.join('\n') === values.join('\n')) continue;
      if (waiting.has(main) || waiting.has(record)) addRow();
      for (const name of current.keys()) {
        if (lineage(rules, name).some((rule) => rule.name === record)) current.delete(name);
      }
    } else if (!isInMain(record)) {
      own.get(record)?.add(values);
      continue;
    } else if (record === main && waiting.has(main)) {
      addRow();
    }
    const isMore = earlier && record !== main && isInMain(record);
    current.set(record, isMore ? values.map((text, at) => `${earlier[at]} ${text}`.trim()) : values);
    waiting.add(record);
  }
  if (waiting.size > 0) addRow();
  return [detail, ...own.values()];
}

function* nestedOf({ records, data }: RulesGroup, found: Iterable<Found>): Generator<NestedRecord> {
  const known = new Map(
    records.map(({ name, description }) => [
      name,
      { description, fields: data.filter(({ record }) => record === name) },
    ]),
  );
  for (const { record, level, values } of found) {
    const { description = record, fields = [] } = known.get(record) ?? {};
    yield { name: description, level, fields: fields.map((field, at) => [field.description, values[at] ?? '']) };
  }
}

export function extractByRules(
  pages: Iterable<readonly string[]>,
  settings: TableSettings & { rules: RulesGroup },
  scratch: Scratch,
  warn: (text: string) => void,
): Extract {
  const { rules } = settings;
  const other = new OtherLines(scratch);
  const records = new Spill(scratch, asJson<Found>());
  /** In the order in which they first appear. */
  const counts = new Map<string, number>();
  for (const outcome of new RecordFinder(rules).outcomes(pages)) {
    if (outcome.kind === 'record') {
      records.add(outcome.found);
      counts.set(outcome.rule.name, (counts.get(outcome.rule.name) ?? 0) + 1);
    } else if (outcome.kind === 'heading') {
      other.addHeading(outcome.line, keyOf(outcome.line));
    } else {
      other.addUntaken(outcome.line);
    }
  }
  if (records.count === 0) warn('No line of the report matches a record rule.');
  const [detail, ...further] = flattened(rules, records, counts, scratch).map((table) => table.finish(settings, warn));
  if (!detail) throw new Error('flattening gave no table');
  return {
    title: rules.title?.text,
    titleRule: rules.title,
    detail,
    further: further.filter(({ count }) => count > 0),
    nested: nestedOf(rules, records),
    ...other.finish(warn),
  };
}
