import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import ExcelJS from 'exceljs';
import { convertStream } from '#engine/convert/convert-stream.js';
import { bufferSource } from '#engine/core/bytes.js';
import { collect, ROOT } from './files.js';

export const LAYOUTS = join(ROOT, 'test/engine/render/tables/layouts');
export const layoutNames = readdirSync(LAYOUTS).flatMap((name) => (name.endsWith('.txt') ? [name.slice(0, -4)] : []));
export const layout = (name) => readFileSync(join(LAYOUTS, `${name}.txt`), 'utf8');

/** What `greenbar convert` does, in the test's own process. */
export async function converted(report, type, table = {}, hints = {}) {
  const warnings = [];
  const options = { table, warn: (text) => warnings.push(text) };
  const bytes = Buffer.concat(
    await collect(await convertStream(bufferSource(Buffer.from(report)), hints, type, options)),
  );
  return { bytes, text: bytes.toString(), warnings };
}

export const csvRows = async (report, table = {}) => parse((await converted(report, 'csv', table)).text);

/** A workbook, as a reader that is not ours sees it. */
export async function sheetsOf(bytes) {
  const workbook = new ExcelJS.Workbook();
  await workbook.xlsx.load(bytes);
  return workbook.worksheets;
}

export const valuesOf = (sheet) =>
  sheet
    .getSheetValues()
    .slice(1)
    .map((row) => Array.from(row ?? []).slice(1));
