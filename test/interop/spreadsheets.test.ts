import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { unzippedTexts } from '#engine/core/zip.js';
import { temporaryFolder } from '../support/files.js';
import { converted, layout, layoutNames } from '../support/tables.js';

/** Commas, quotes, UTF-8, and each cell as it is shown. */
const AS_SHOWN = 'csv:Text - txt - csv (StarCalc):44,34,76,1,,1033,false,true,true';

test('LibreOffice opens every workbook, and shows the values in their formats', async () => {
  const folder = temporaryFolder();
  const paths = layoutNames.map((name) => join(folder, `${name}.xlsx`));
  for (const [index, name] of layoutNames.entries())
    writeFileSync(paths[index], (await converted(layout(name), 'xlsx')).bytes);
  const profile = `-env:UserInstallation=file://${folder}/profile`;
  execFileSync('soffice', [profile, '--headless', '--convert-to', AS_SHOWN, '--outdir', folder, ...paths], {
    stdio: 'pipe',
  });
  const shown = (name) => parse(readFileSync(join(folder, `${name}.csv`)));
  for (const name of layoutNames) {
    const ours = parse((await converted(layout(name), 'csv')).text);
    expect([shown(name)[0], shown(name).length], name).toEqual([ours[0], ours.length]);
  }
  expect(shown('german')[1].slice(2)).toEqual([
    '0047110',
    '2026-01-02',
    '2026-02-01',
    'Lieferung Mehl',
    '1,200',
    '1,234.56',
  ]);
  expect(shown('stock-wrapped')[5][1]).toBe('=SUM(A1) LABEL ROLL');
});

test('xmllint passes the XML, and every part of a workbook', async () => {
  const folder = temporaryFolder();
  const odd =
    'ITEM #   % <&>   31-60   日本   µg\n------   -----   -----   ----   --\nA1       1.5     <x>     "東"    1\nB2       2.5     ]]>     &       2\n';
  const texts = [...(await unzippedTexts((await converted(odd, 'xlsx')).bytes, () => true, 1e6)).values()];
  for (const report of [odd, ...layoutNames.map(layout)]) texts.push((await converted(report, 'xml')).text);
  const paths = texts.map((text, index) => {
    writeFileSync(join(folder, `${index}.xml`), text);
    return join(folder, `${index}.xml`);
  });
  expect(() => execFileSync('xmllint', ['--noout', ...paths], { stdio: 'pipe' })).not.toThrow();
});
