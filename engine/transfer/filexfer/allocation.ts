// What shape and size a data set gets.
import { Failure } from '../../core/messages.js';
import type { Catalogued } from './data-sets.js';
import type { TransferArgs } from './params.js';
import { isFixed, type Layout, roomIn } from './records.js';

const CARD = 80;
/** The longest variable record that fits a block of half a 3390 track. */
const HALF_TRACK_RECORD = 27_994;
/** Well under the 56,664 of a 3390, since blocks do not fill a track. */
const BYTES_PER_TRACK = 40_000;

function refusal(keyword: string, text: string, remedy: string): Failure {
  return new Failure('GBR4020', text, { cause: 'Nothing was transferred.', remedy, keyword });
}

/** What was asked for, filled in from the data set that exists, or else with the usual values. */
export function layoutOf({ DSN, RECFM, LRECL }: TransferArgs, existing?: Catalogued): Layout {
  const known = existing?.layout;
  if (existing && !known && RECFM === '*DSN')
    throw refusal('RECFM', `The host does not tell the record format of ${DSN}.`, 'Give RECFM and LRECL.');
  const format = RECFM === '*DSN' ? (known?.format ?? 'FB') : RECFM.slice(1);
  const usual = isFixed({ format }) ? CARD : HALF_TRACK_RECORD;
  const inherited = known && isFixed(known) === isFixed({ format }) ? known.length : usual;
  const layout = { format, length: LRECL === '*DSN' ? inherited : LRECL };
  if (roomIn(layout) > 0) return layout;
  throw refusal('LRECL', `LRECL(${layout.length}) leaves no room for data.`, 'A variable record needs 5 or more.');
}

/** For a data set whose shape this transfer cannot change. */
export function requireLayout(args: TransferArgs, existing: Catalogued | undefined): void {
  const known = existing?.layout;
  const asked = known && layoutOf(args, existing);
  if (!asked || (asked.format === known.format && asked.length === known.length)) return;
  const text = `${args.DSN} has RECFM(*${known.format}) LRECL(${known.length}).`;
  throw refusal('RECFM', text, 'Give those, or leave RECFM and LRECL out.');
}

const COMMANDS: Record<string, string> = { PS: 'XSAM', PO: 'XPDS', VS: 'XVSAM', VSAM: 'XVSAM' };

export function requireOrganization(dataSet: string, existing: Catalogued | undefined, command: string): void {
  const { organization } = existing ?? {};
  if (!organization || COMMANDS[organization] === command) return;
  const remedy = COMMANDS[organization] ? `Use ${COMMANDS[organization]}.` : 'Name one generation in full.';
  throw refusal('DSN', `${dataSet} is not for ${command}: its organization is ${organization}.`, remedy);
}

/** The parameters of SITE for a new data set that is to hold that many bytes, in that many records. */
export function allocation(args: TransferArgs, layout: Layout, bytes: number, records: number): string[] {
  const { BLKSIZE, SPACE, UNIT, VOLUME } = args;
  // Each block also takes up a gap, which outweighs the data when blocks are small.
  const blocks = layout.format.includes('B') ? (BLKSIZE === '*CALC' ? 0 : bytes / BLKSIZE) : records;
  const tracks = Math.max(15, Math.ceil((bytes + 700 * blocks) / BYTES_PER_TRACK));
  const { unit, primary, secondary } =
    SPACE === '*CALC' ? { unit: '*TRK', primary: tracks, secondary: Math.ceil(tracks / 2) } : SPACE;
  return [
    `RECFM=${layout.format}`,
    `LRECL=${layout.length}`,
    `BLKSIZE=${BLKSIZE === '*CALC' ? 0 : BLKSIZE}`,
    unit === '*TRK' ? 'TRACKS' : 'CYLINDERS',
    `PRIMARY=${primary}`,
    `SECONDARY=${secondary}`,
    ...(UNIT === '*NONE' ? [] : [`UNIT=${UNIT}`]),
    ...(VOLUME === '*NONE' ? [] : [`VOLUME=${VOLUME}`]),
    // The host itself then deletes what a broken transfer leaves.
    'CONDDISP=DELETE',
  ];
}
