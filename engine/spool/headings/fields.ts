import type { ValueType } from '../../cl/types/value-type.js';
import * as type from '../../cl/types.js';

/**
 * What a heading specification can show, each with its column in the lists of spooled files.
 * @compat The first sixteen are SpoolOrganizer's, under its numbers. Its user remark is the sender's title here.
 */
const TABLE: [name: string, label: string, column: string][] = [
  ['*JOBNAME', 'Job Name', 'job'],
  ['*JOBUSER', 'Job User', 'jobUser'],
  ['*JOBNBR', 'Job Number', 'jobNumber'],
  ['*FILE', 'File Name', 'file'],
  ['*SPLNBR', 'File Num', 'number'],
  ['*FORMTYPE', 'Form ID', 'formType'],
  ['*PAGES', 'Pages', 'pages'],
  ['*JOBDATE', 'Job Date', 'jobDate'],
  ['*JOBTIME', 'Job Time', 'jobTime'],
  ['*DATE', 'Entry Dt', 'date'],
  ['*TIME', 'Entry Tm', 'time'],
  ['*OUTQ', 'Outq', 'queue'],
  ['*OUTQLIB', 'Outq Lib', 'library'],
  ['*USRDTA', 'User Dta', 'userData'],
  ['*TITLE', 'User Remk', 'title'],
  ['*GRPPRF', 'Group Prf', 'group'],
  ['*USER', 'Owner', 'user'],
  ['*STATUS', 'Status', 'status'],
  ['*COPIES', 'Copies', 'copies'],
  ['*OUTPTY', 'Priority', 'priority'],
  ['*CURPAGE', 'Cur Page', 'currentPage'],
  ['*SIZE', 'Size', 'size'],
  ['*ID', 'Id', 'id'],
];

export const FIELDS = TABLE.map(([name, label, column], index) => ({ number: index + 1, name, label, column }));
export type HeadingField = (typeof FIELDS)[number];

export function findField(nameOrNumber: string): HeadingField | undefined {
  return FIELDS.find(({ name, number }) => name === nameOrNumber.toUpperCase() || number === Number(nameOrNumber));
}

export function columnsOfView(view: readonly string[]): string[] {
  return view.flatMap((name) => findField(name)?.column ?? []);
}

const byNameOrNumber = type.scalar({
  hint: `1-${FIELDS.length}`,
  length: 9,
  expected: `a field's number from 1 to ${FIELDS.length}, or one of ${FIELDS.map(({ name }) => name).join(', ')}`,
  read: ({ text }) => findField(text)?.name,
});

/** It reads as the field's name. */
export const headingField: ValueType<string> = {
  ...byNameOrNumber,
  shape: { ...byNameOrNumber.shape, special: FIELDS.map(({ name }) => name) },
};
