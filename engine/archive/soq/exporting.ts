// What the exports for microfiche and for COLD storage share: a folder of data files, and an index that comes last.
import type { Context } from '../../cl/command.js';
import { isEbcdic } from '../../core/ccsid/ccsid.js';
import { warning } from '../../core/messages.js';
import type { LineDataSettings } from '../../render/line-data/render.js';
import { Readings } from '../../spool/content/readings.js';
import { describeFile, type SpooledFile } from '../../spool/spooled-file.js';
import { CrossReference, lineDataOf, recordLengthOf, requireWholePages } from './data-files.js';
import type { ExportFolder } from './export-folder.js';
import type { ChosenFiles } from './functions.js';
import type { Run } from './run.js';
import type { Stored } from './stored-files.js';

export interface DataFile {
  bytes: AsyncIterable<Uint8Array>;
  recordLength?: number;
  ccsid?: number;
}

export interface Export {
  folder: ExportFolder;
  /** Throws to leave a file out. */
  check?(file: SpooledFile): unknown;
  /** What follows the sequence number in the name of its data file. */
  nameOf(file: SpooledFile): string;
  dataOf(file: SpooledFile, warn: (text: string) => void): Promise<DataFile>;
  /** More files for the folder, by name, from the files in their order. */
  papers?(files: readonly SpooledFile[]): Record<string, string>;
}

export async function textOrRecords(
  file: SpooledFile,
  form: Pick<LineDataSettings, 'control' | 'ccsid'>,
  context: Context,
  warn: (text: string) => void,
): Promise<DataFile> {
  const recordLength = isEbcdic(form.ccsid) ? await recordLengthOf(file, form, context) : undefined;
  const bytes = lineDataOf(file, { ...form, recordLength, lineEnd: '\r\n' }, context, warn);
  return { bytes, recordLength, ccsid: form.ccsid };
}

export const sequenceOf = (index: number): string => String(index + 1).padStart(4, '0');

async function writeAll(chosen: readonly Omit<Stored, 'where'>[], plan: Export, run: Run): Promise<Stored[]> {
  const { signal, say, progress } = run.context;
  const stored: Stored[] = [];
  const index = new CrossReference(['CCSID', 'Record length', 'SHA-256']);
  await plan.folder.fill(async (put) => {
    for (const { file, guardId } of chosen) {
      signal.throwIfAborted();
      progress(`Writing file ${stored.length + 1} of ${chosen.length}`);
      const name = `${sequenceOf(stored.length)}-${plan.nameOf(file)}`;
      const losses: string[] = [];
      const { bytes, ccsid = '', recordLength = '' } = await plan.dataOf(file, (text) => losses.push(text));
      index.add(name, file, [ccsid, recordLength, await put(name, bytes)]);
      const loss = losses.join(' ') || undefined;
      if (loss) say(warning('GBR0702', `${describeFile(file)}: ${loss}`));
      stored.push({ file, guardId, where: `${name} in ${plan.folder.name}`, loss });
    }
    const papers = plan.papers?.(chosen.map(({ file }) => file)) ?? {};
    for (const [name, text] of Object.entries(papers)) await put(name, [Buffer.from(text)]);
    await put('index.csv', index.bytes());
  });
  run.wentTo(plan.folder.name);
  return stored;
}

export async function exportFiles(files: ChosenFiles, plan: Export, run: Run): Promise<Stored[]> {
  const check = (file: SpooledFile): void => {
    requireWholePages(file);
    plan.check?.(file);
  };
  const letGo = run.context.site.use(Readings).keepAll();
  try {
    const chosen: Omit<Stored, 'where'>[] = [];
    for await (const file of files.each(check)) chosen.push({ file, guardId: run.guardOf(file) });
    return chosen.length === 0 ? [] : await writeAll(chosen, plan, run);
  } finally {
    letGo();
  }
}
