// For each parser: its target, and valid samples with a few changes made to them.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { Commands } from '#engine/cl/commands.js';
import { encode } from '#engine/core/ccsid/ccsid.js';
import { zipped } from '#engine/core/zip.js';
import { zipMembers } from '#engine/core/zip-reader.js';
import { collect } from '../support/files.js';
import { ebcdic, fixed, hex } from '../support/reading.js';
import { folderVolume, saveAll } from '../support/save-sets.js';
import { openSite } from '../support/site.js';
import { ippRequest } from '../support/ways-in.js';
import { afpStreams } from './afp-samples.js';
import { anyNumber, mutations } from './mutate.js';

const mutated = (samples, words = []) =>
  fc.tuple(fc.constantFrom(...samples), mutations(words)).map(([sample, mutate]) => mutate(Buffer.from(sample)));

const streams = (bytes, hints) =>
  fc.record({
    target: fc.constant('stream'),
    bytes,
    options: fc.record({
      hints: fc.constantFrom({}, ...hints, ...hints),
      to: fc.constantFrom('txt', 'pdf', 'html', 'pcl', 'ps', 'csv'),
    }),
  });

const inPieces = (target, bytes) =>
  fc.record({
    target: fc.constant(target),
    bytes,
    options: fc.record({ pieceSize: fc.constantFrom(7, 1460, 65_536) }),
  });

const whole = (target, bytes) => fc.record({ target: fc.constant(target), bytes });

const SCS_CONTROLS = [
  ...['15', '0C', '0D', '25', '05', '16', '0E', '0F', '34 C0 34', '34 C4 0C', '34 C8 FF', '34 4C FF', '35 02 0C C1'],
  ...['03 01 0C', '04 82', '2B D1 03 8A 00', '2B D4 03 0A 01', '2B D2 04 29 00 0F', '2B C6 02 09', '2B D2 03 09 03'],
  ...['2B C2 05 04 02 04 03', '2B C1 05 50 03 50 09', '2B D2 04 11 05 A0', '2B D2 06 40 2F D0 05 A0'],
  ...['2B D2 04 49 05 A0', '2B D1 07 05 00 0B 00 90 01', '2B D3 04 F6 2D 00', '2B D1 06 01 02 B9 00 25'],
];
const SCS = [
  ebcdic(SCS_CONTROLS.map((control, index) => `<${control}>Item ${index}\n`).join('')),
  ebcdic('<2B C1 02 84><2B C2 02 42>請求書 Total   12.00\n<0D>_____\n<0C>Page 2\n', 1399),
];

const RECORDS = [
  '1PAYROLL      PAGE 1',
  '0NAME       AMOUNT',
  '+____       ______',
  ' Größe       12.00',
  '-TOTAL  12.00',
  'CFOOT',
];
const described = (record) => Buffer.concat([Buffer.of(0, record.length + 4, 0, 0), encode(record, 37)]);
const FCFC = [
  RECORDS.join('\r\n'),
  encode(fixed([...RECORDS, ...RECORDS], 133), 37),
  Buffer.concat(RECORDS.map(described)),
  '001 HEAD\n   2Body\n060 Foot\n',
];

const HTML = [
  '<!DOCTYPE html><!-- QMF --><html><head><title>R</title></head><body><pre>\n NAME\tPAY\n ----  ---\n A&amp;B   1.00\n\f</pre></body></html>',
  '<html><h1>Staff</h1><p>In <b>1</b>&nbsp;list<br>日本</p><table><tr><th colspan=2>Name<th>Pay<tr><td rowspan="2">A<td>B<td>1,200.00<tr><td>C<td>(3)</table><hr style="page-break-before:always"><ul><li>End</ul>',
  encode('<HTML><BODY><PRE>\x85 DEPT  SALARY\x85   10  100.00\x85</PRE></BODY></HTML>', 37),
];
const HTML_WORDS = [
  '<div>',
  '<table>',
  '<td>',
  '<td colspan=99 rowspan=99>x',
  '<tr>',
  '</p>',
  '<pre>',
  '<!---->',
  '&#',
  '\t',
  'x',
  '日',
  '1',
];

const SCRIPT = `PGM /* Month end */
  MONMSG MSGID(CPF0000) EXEC(SNDMSG MSG('It''s failed') TOUSR(QSYSOPR))
  QSYS/CRTOUTQ QGPL/PAY TEXT('Pay +
     slips') DSPDTA(*OWNER)
  SBMJOB CMD(HLDSPLF FILE(A) JOB(000001/ANN/QPRTJOB) SPLNBR(*LAST))
  CHGUSRPRF ANN PASSWORD('x')
ENDPGM
`;
const CL_WORDS = [
  '(',
  ')',
  "'",
  "''",
  ' /* ',
  '*/',
  ' ',
  '+\n',
  '*N ',
  '/',
  '*',
  'SBMJOB CMD(',
  'A',
  '9',
  '__proto__',
  '{',
  '&',
];
const CL_VALUES = [
  'A',
  '1',
  'QGPL/A*',
  "'/a/b.txt'",
  "'2026-06-15'",
  '120000',
  "'a@example.com'",
  '(A 1) (1 2 3)',
  "'&USER {FDPM}'",
];

/** Every parameter of every command, with its default and with values of other kinds. */
async function commandLines() {
  const { site } = await openSite();
  const lines = fc.tuple(
    fc.noBias(fc.constantFrom(...site.use(Commands).all())),
    anyNumber,
    anyNumber,
    mutations(CL_WORDS),
  );
  return lines.map(([{ name, params }, place, number, mutate]) => {
    const all = Object.entries(params);
    const [keyword, param] = all[place % all.length] ?? ['A', {}];
    const value = Buffer.from(param.default && number % 2 ? param.default : CL_VALUES[number % CL_VALUES.length]);
    const required = all
      .filter(([other, { required }]) => required && other !== keyword)
      .map(([other]) => `${other}(A)`);
    return Buffer.from(`${name} ${required.join(' ')} ${keyword}(${number % 3 ? mutate(value) : value})`);
  });
}

const CONTROL_FILE =
  'Hhost\nPann\nJPayroll\nXCCSID=273\nXFORMTYPE=CHEQUE\nrdfA001host\nrdfA001host\nUdfA001host\nNpay.txt\n';
const lpdFile = (code, name, data) =>
  Buffer.concat([Buffer.from(`${code}${data.length} ${name}\n`), Buffer.from(data), hex('00')]);
const lpdJob = (control) =>
  Buffer.concat([
    Buffer.from('\x02QPRINT\n'),
    lpdFile('\x02', 'cfA001host', control),
    lpdFile('\x03', 'dfA001host', '1HELLO\n'),
  ]);
const LPD = [
  lpdJob(CONTROL_FILE),
  `\x02QGPL/QPRINT\n${lpdFile('\x04', 'cfA001host', CONTROL_FILE)}\x05dfA001host\n1HELLO\n`,
  '\x04QPRINT ann 1\n',
  '\x05QPRINT ann 1 2\n',
];

const media = { 'media-col': { 'media-size': { 'x-dimension': 21_000, 'y-dimension': 29_700 } } };
const IPP = [
  [
    'Print-Job',
    { data: 'HELLO\n', 'job-name': 'Pay', job: { copies: 2, 'job-priority': 50, 'page-ranges': [[1, 2]], ...media } },
  ],
  ['Validate-Job', { 'document-format': 'text/plain', job: { 'job-hold-until': 'indefinite' } }],
  ['Create-Job', {}],
  ['Send-Document', { 'job-id': 2, 'last-document': false, data: 'MORE\n' }],
  ['Get-Jobs', { limit: 5, 'my-jobs': true, 'which-jobs': 'completed' }],
  ['Get-Job-Attributes', { 'job-id': 1 }],
  ['Cancel-Job', { 'job-id': 1 }],
  ['Get-Printer-Attributes', { 'requested-attributes': ['printer-state', 'all'] }],
].map(([operation, more]) => ippRequest(631, operation, more));

/** A change to one value keeps its length right, and so reaches the operation. */
function withChangedValue(request, mutate, place, tag) {
  const values = [];
  for (let at = 8; request[at] !== 3; ) {
    if (request[at] < 0x10) at++;
    else {
      const start = at + 5 + request.readUInt16BE(at + 1);
      values.push({ at, start, end: start + request.readUInt16BE(start - 2) });
      at = values.at(-1).end;
    }
  }
  const { at, start, end } = values[place % values.length];
  const value = mutate(request.subarray(start, end)).subarray(0, 32_767);
  const length = Buffer.of(value.length >> 8, value.length & 255);
  const changed = Buffer.concat([request.subarray(0, start - 2), length, value, request.subarray(end)]);
  return tag ? changed.fill(tag, at, at + 1) : changed;
}

const ippTag = fc.constantFrom(0, 0, 0, 0, 0, 0x13, 0x21, 0x30, 0x35, 0x44);
const changedIpp = fc
  .tuple(fc.constantFrom(...IPP), mutations(), anyNumber, ippTag)
  .map((all) => withChangedValue(...all));

const PJL = [
  '@PJL USTATUS JOB\r\nEND\r\nNAME="GB 12"\r\nPAGES=3\r\n\f@PJL USTATUS PAGE\r\n2\r\n\f',
  '@PJL INFO STATUS\r\nCODE=40019\r\nDISPLAY="REMOVE PAPER"\r\nONLINE=FALSE\r\n\f@PJL ECHO 7\r\n\f',
];
const KEYS = [
  'WRKSPLF\r\n\x1b[6~\x1b[1;2P\x1bOQ\x1b[[A\x1b[23$\x1b3\x07q\t日本\x7f',
  '\x1b[200~pasted\r\n\x1b[201~\x1b[?1;2c\x1b[24;2~\x1b[11^',
];

export async function zipOf(members) {
  const entries = Object.entries(members).map(([name, data]) => ({
    name,
    bytes: [Buffer.from(data)],
    modified: new Date(2026, 0),
  }));
  return Buffer.concat(await collect(zipped(entries)));
}

export async function sampleSet(password = undefined) {
  const gb = await openSite();
  const folder = await folderVolume(gb);
  await gb.submit('ONE\fTWO\n');
  await gb.submit(FCFC[1]);
  await gb.submit(SCS[1]);
  await saveAll(gb, { volume: 'TAPE', path: 'set.zip' }, { password });
  return readFileSync(join(folder, 'set.zip'));
}

const ODD_VALUES = [
  null,
  0,
  -1,
  0.5,
  2 ** 31,
  1e15,
  '',
  'x',
  '__proto__',
  'assembled',
  'afp',
  'html',
  true,
  [],
  {},
  { 1: [0] },
  [[]],
];
const READ_OPTIONS = [
  'recordLength',
  'linesPerPage',
  'channels',
  'columns',
  'fallbackCcsid',
  'hasDescriptors',
  'assumed',
  'given',
];

/** The manifest with one value replaced. Half are of the options for reading, which steer a parser. */
function withOddValue(manifest, place, value) {
  const { items, ...header } = JSON.parse(manifest);
  const slotsIn = (holder) =>
    Object.entries(holder).flatMap(([key, inner]) => [
      [holder, key],
      ...(inner && typeof inner === 'object' ? slotsIn(inner) : []),
    ]);
  const options = items.flatMap(({ reading }) =>
    [...READ_OPTIONS, 'format', 'ccsid'].map((key) => [reading.options, key]),
  );
  const slots = place % 2 ? options : [header, ...items].flatMap(slotsIn);
  const [holder, key] = slots[(place >> 1) % slots.length];
  holder[key] = value;
  return `${JSON.stringify(header).slice(0, -1)},"items":[\n${items.map((item) => JSON.stringify(item)).join(',\n')}\n]}\n`;
}

/** Damage to the ZIP file must be found. A set that is packed anew has good checksums, and reaches the manifest's parser. */
async function saveSets() {
  const [plain, encrypted] = [await sampleSet(), await sampleSet('secret')];
  const members = {};
  for (const member of await zipMembers({
    size: plain.length,
    read: async (at, length) => plain.subarray(at, at + length),
  })) {
    members[member.name] = Buffer.concat(await collect(member.bytes()));
  }
  const damaged = fc.tuple(fc.constantFrom(plain, plain, encrypted), mutations()).map(([set, mutate]) => {
    const bytes = mutate(set);
    // A set that has lost every sign of its seal is one that has none.
    const isAltered = !bytes.equals(set) && bytes.includes(set.subarray(-80, -64));
    return { target: 'saveSet', bytes, options: { password: 'secret', isAltered } };
  });
  const manifest = members['manifest.json'];
  const manifests = fc.oneof(
    mutated([manifest], ['[', '{"a":', '\n', '"']),
    fc.tuple(anyNumber, fc.constantFrom(...ODD_VALUES)).map(([place, value]) => withOddValue(manifest, place, value)),
  );
  const items = JSON.parse(manifest).items;
  const otherData = fc.tuple(fc.constantFrom(...items), mutations()).map(([{ data }, mutate]) => () => {
    const bytes = mutate(members[data.entry]);
    const changed = { ...data, size: bytes.length, sha256: createHash('sha256').update(bytes).digest('hex') };
    const text = `${manifest}`.replace(JSON.stringify(data), JSON.stringify(changed));
    return zipOf({ ...members, [data.entry]: bytes, 'manifest.json': text });
  });
  return fc.oneof(
    damaged,
    whole('saveSet', otherData),
    whole(
      'saveSet',
      manifests.map((text) => () => zipOf({ ...members, 'manifest.json': text })),
    ),
  );
}

/** `runs` is for `npm test`. An input's `bytes` may be a function that makes them. */
export const PARSERS = {
  SCS: {
    runs: 60,
    inputs: () => streams(mutated(SCS, SCS_CONTROLS.map(hex)), [{ format: 'scs' }, { format: 'scs', ccsid: 1399 }]),
  },
  AFP: { runs: 50, inputs: () => streams(afpStreams, [{ format: 'afp' }]) },
  FCFC: {
    runs: 50,
    inputs: () =>
      streams(mutated(FCFC, ['\n1', '\n+', '\n-', '\r', '\b', '\t', '\x1b[', 'x', '\u0301', hex('0004 0000')]), [
        { format: 'fcfc' },
        { format: 'fcfc', ccsid: 939, recordLength: 133, channels: { 12: [60] } },
        { format: 'prtctl' },
        { format: 'machine' },
      ]),
  },
  'QMF HTML': { runs: 50, inputs: () => streams(mutated(HTML, HTML_WORDS), [{ format: 'html' }]) },
  CL: {
    runs: 150,
    inputs: async () =>
      whole('cl', fc.oneof(mutated([SCRIPT], CL_WORDS), { arbitrary: await commandLines(), weight: 4 })),
  },
  LPD: {
    runs: 30,
    inputs: () =>
      whole(
        'lpd',
        fc.oneof(mutated(LPD, ['\n', '\x01\n', ' 1']), mutated([CONTROL_FILE], ['\nX', '\nldfA', ' ']).map(lpdJob)),
      ),
  },
  IPP: {
    runs: 50,
    inputs: () =>
      whole('ipp', fc.oneof(mutated(IPP, [hex('02'), hex('34 0000 0000'), hex('44 0000 0001 61')]), changedIpp)),
  },
  'PJL replies': {
    runs: 100,
    inputs: () => inPieces('pjl', mutated(PJL, ['@PJL', '\f', '\n', ' ', '"', '=', 'A', '\x1b'])),
  },
  'key sequences': {
    runs: 100,
    inputs: () => inPieces('keys', mutated(KEYS, ['\x1b', '\x1b[', '\x1b[200~', '\x1b[201~', ';', '1', '\r', '\n'])),
  },
  'save sets': { runs: 30, inputs: saveSets },
};
