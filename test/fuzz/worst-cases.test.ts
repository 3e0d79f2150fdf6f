// Small inputs that ask for much work, and inputs past a parser's limits. Each runs under the cap.
import { expect, test } from 'vitest';
import * as afp from '../support/afp.js';
import { temporaryFolder } from '../support/files.js';
import { hex } from '../support/reading.js';
import { shading } from './afp-samples.js';
import { cappedTargets } from './cap.js';
import { zipOf } from './samples.js';

const MEBIBYTE = 1024 * 1024;
const as = (format) => ['stream', { hints: { format } }];
const times = (count, bytes) => Buffer.alloc(count * bytes.length, bytes);
const onePage = (...parts) => afp.document(afp.page(parts));

function overlaysThatAllIncludeEachOther() {
  const names = Array.from({ length: 70 }, (_, number) => `O${number}`);
  const includes = afp.bytes(names.map((name) => afp.includeOverlay(name, 0, 0)));
  const overlays = Object.fromEntries(names.map((name) => [name, afp.object('df', name, includes)]));
  return afp.bytes(afp.resources(overlays), onePage(includes));
}

/** Its directory says that the member is small. */
async function understated(name) {
  const zip = await zipOf({ [name]: Buffer.alloc(20 * MEBIBYTE, 'x') });
  zip.writeUInt32LE(100, zip.lastIndexOf('PK\x01\x02') + 24);
  return zip;
}

const ippHead = '0200 000b 00000001 01';
const sheets = () => Object.fromEntries([1, 2, 3].map((number) => [`xl/${number}.xml`, Buffer.alloc(6 * MEBIBYTE)]));

const CASES = [
  ['a text line without end', as('text'), () => 'x'.repeat(100_000), /fold/],
  ['HTML comments before no tag', as('auto'), () => `${'<!---->'.repeat(60)}x\n`, /^read/],
  ['an HTML word without end', as('html'), () => `<p>${'日'.repeat(100_000)}`, /^read/],
  ['an HTML line of tabs', as('html'), () => `<pre>${'日\t'.repeat(30_000)}`, /fold/],
  ['an HTML row without end', as('html'), () => `<table>${'<td colspan=99>x'.repeat(8000)}`, /^read/],
  [
    'one wide HTML cell above many',
    as('html'),
    () => `<table><td>${'1'.repeat(200_000)}x<td>x${'<tr><td>1<td>x'.repeat(2000)}`,
    /fold/,
  ],
  ['HTML fonts that are never closed', as('html'), () => '<font></i>'.repeat(60_000), /^empty/],
  ['nested HTML', as('html'), () => '<div>'.repeat(200_000), /^GBR4407.*1000 deep/],
  ['nested CL', ['cl'], () => `WRKSPLF ${'('.repeat(100_000)}`, /^GBR0301/],
  ['CL comments that never close', ['cl'], () => `WRKSPLF${' /*'.repeat(200_000)}`, /^CPD/],
  ['CL continued without end', ['cl'], () => `WRKSPLF ${'ABCDEFGH+\n'.repeat(130_000)}`, /^GBR4409/],
  ['a long command name', ['cl'], () => 'A'.repeat(900_000), /^CPD0030/],
  ['a paste of line ends', ['keys'], () => `\x1b[200~${'\n'.repeat(120_000)}x\x1b[201~`, /^read/],
  ['a paste that comes slowly', ['keys', { pieceSize: 3 }], () => `\x1b[200~${'\x1b['.repeat(100_000)}`, /^read/],
  ['a paste without end', ['keys'], () => `\x1b[200~${'x'.repeat(MEBIBYTE)}`, /^read/],
  ['a PJL reply without end', ['pjl'], () => `@PJL ${' '.repeat(MEBIBYTE)}`, /^empty/],
  ['an LPD line without end', ['lpd'], () => `\x02QPRINT\n\x03${'1'.repeat(2000)}`, /^refused/],
  ['a large LPD control file', ['lpd'], () => '\x02QPRINT\n\x022000000 cfA001h\n', /^refused/],
  ['nested IPP collections', ['ipp'], () => hex(ippHead + '34 0001 61 0000'.repeat(17)), /nested too deeply/],
];

/** These take a second or so each, and run in the longer mode. */
const COSTLY = [
  [
    'a table of 1,000 columns',
    ['stream', { to: 'csv' }],
    () => ['C  ', '12 ', '34 ', '56 '].map((cell) => `${cell.repeat(1000)}\n`).join(''),
    /^read/,
  ],
  ['an HTML tag without end', as('html'), () => `<a b="${'x'.repeat(17 * MEBIBYTE)}`, /^GBR4407.*tag or comment/],
  ['AFP overlays that all include each other', as('afp'), overlaysThatAllIncludeEachOther, /nested too deeply/],
  ['AFP shading of gigabytes', as('afp'), () => onePage(times(200, shading(9999, 9999))), /too much shading/],
  ['an AFP page without end', as('afp'), () => onePage(times(510_000, afp.field('eeee'))), /^GBR4408/],
  ['a CL string of megabytes', ['cl'], () => `SNDMSG '${'x'.repeat(12 * MEBIBYTE)}'`, /^GBR4409/],
  [
    'IPP attributes without end',
    ['ipp'],
    () => Buffer.concat([hex(ippHead), times(175_000, hex('44 0001 61 0000'))]),
    /too many/,
  ],
  ['a manifest that expands', ['saveSet'], () => zipOf({ 'manifest.json': Buffer.alloc(33 * MEBIBYTE) }), /^GBR4406/],
  ['a manifest that is larger than it says', ['saveSet'], () => understated('manifest.json'), /^GBR3310.*ZIP file/],
  ['a workbook that expands', ['batchList'], () => zipOf(sheets()), /^GBR3020.*unpacks to more/],
  ['a workbook that is larger than it says', ['batchList'], () => understated('xl/workbook.xml'), /^GBR3020.*damaged/],
];

test('each is read or refused, within the cap', { timeout: 240_000 }, async () => {
  const { feed } = cappedTargets(temporaryFolder());
  for (const [what, [target, options], make, outcome] of process.env.FUZZ_SECONDS ? [...CASES, ...COSTLY] : CASES) {
    const got = await feed(target, await make(), options).catch((error) => expect.fail(`${what}: ${error.message}`));
    expect.soft(got.slice(0, 2000), what).toMatch(outcome);
  }
});
