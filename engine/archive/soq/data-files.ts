// A spooled file as records for another system, and the records that say which file it was.
import type { Context } from '../../cl/command.js';
import { documentOf } from '../../convert/documents.js';
import { encode } from '../../core/ccsid/ccsid.js';
import { formatDate, formatTime } from '../../core/dates.js';
import { formatJob, formatQualified } from '../../core/names.js';
import { fit, printable } from '../../core/text.js';
import type { LineDataSettings } from '../../render/line-data/render.js';
import { textField } from '../../render/tables/formats/delimited.js';
import { requireClosed } from '../../spool/open-files/instalments.js';
import { requirePages } from '../../spool/report/report-view.js';
import type { SpooledFile } from '../../spool/spooled-file.js';

const PRINT_LINE = 132;

export function requireWholePages(file: SpooledFile): void {
  requireClosed(file);
  requirePages(file);
}

export function lineDataOf(
  file: SpooledFile,
  lineData: LineDataSettings,
  { site, signal }: Context,
  warn: (text: string) => void,
): AsyncIterable<Uint8Array> {
  return documentOf(site, file, 'txt', { settings: { lineData }, signal, warn });
}

/** For an EBCDIC code page: room for a print line or, if that is more, for the file's longest in bytes. */
export async function recordLengthOf(
  file: SpooledFile,
  { control, ccsid }: Pick<LineDataSettings, 'control' | 'ccsid'>,
  context: Context,
): Promise<number> {
  const [lineEnd, formFeed] = encode('\n\f', ccsid);
  let longest = PRINT_LINE + Number(control === 'fcfc');
  let length = 0;
  for await (const bytes of lineDataOf(file, { control, ccsid, lineEnd: '\n' }, context, () => {})) {
    for (const byte of bytes) {
      if (byte === lineEnd) length = 0;
      else if (byte !== formFeed) longest = Math.max(longest, ++length);
    }
  }
  return longest;
}

type Field = [heading: string, width: number, value: (file: SpooledFile) => string | number];

const FIELDS: Field[] = [
  ['File', 10, (file) => file.name],
  ['Job', 50, (file) => formatJob(file.job)],
  ['Number', 6, (file) => file.number],
  ['User', 32, (file) => file.owner],
  ['Queue', 21, (file) => formatQualified(file.queue)],
  ['User data', 10, (file) => file.userData],
  ['Form type', 10, (file) => file.formType],
  ['Date', 10, (file) => formatDate(file.createdAt)],
  ['Time', 8, (file) => formatTime(file.createdAt)],
  ['Pages', 10, (file) => file.span.count],
];

/** Fixed columns with a blank between them, led by the name of the data file. docs/save-output-queue.md lays them out. */
export function headerRecord(dataFile: string, file: SpooledFile): string {
  return [dataFile, ...FIELDS.map(([, width, value]) => fit(printable(String(value(file))), width))].join(' ');
}

/** A CSV file that says which spooled file each data file holds. */
export class CrossReference {
  private readonly lines: string[] = [];

  constructor(moreHeadings: readonly string[] = []) {
    this.addLine(['Data file', ...FIELDS.map(([heading]) => heading), 'Title', ...moreHeadings]);
  }

  add(dataFile: string, file: SpooledFile, more: readonly (string | number)[] = []): void {
    this.addLine([dataFile, ...FIELDS.map(([, , value]) => value(file)), file.extras.title ?? '', ...more]);
  }

  private addLine(values: readonly (string | number)[]): void {
    this.lines.push(`${values.map((value) => textField(String(value), ',')).join(',')}\r\n`);
  }

  bytes(): Buffer[] {
    return [Buffer.from(this.lines.join(''))];
  }
}
