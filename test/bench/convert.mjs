// Converts the invoice register to PDF and to Excel, beside CUPS's texttopdf and gzip. Each figure is of a whole process.
import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeReport } from '../support/report.mjs';
import { hasPeer, measureProgram, median, pagesWanted, printRatio, scratchFolder } from './support.mjs';

const TEXTTOPDF = '/usr/lib/cups/filter/texttopdf';
const LAYOUT = 'landscape cpi=14 lpi=8 page-left=18 page-right=18 page-top=18 page-bottom=18';
const pages = pagesWanted(2000);
const folder = scratchFolder();
const at = (name) => join(folder, name);

function measurePeer(program, args) {
  const output = openSync(at('peer.out'), 'w');
  const start = performance.now();
  const { status } = spawnSync(program, args, {
    stdio: ['ignore', output, 'ignore'],
    env: { ...process.env, CHARSET: 'utf-8' },
  });
  closeSync(output);
  if (status !== 0) throw new Error(`${program} failed`);
  return { seconds: (performance.now() - start) / 1000 };
}

/** The medians of several runs of each, taken in turns so that all meet the same machine. */
function inTurns(rounds, works) {
  const runs = Array.from({ length: rounds }, () => Object.values(works).map((work) => work()));
  const medianOf = (index, figure) => median(runs.map((round) => round[index][figure]));
  return Object.fromEntries(
    Object.keys(works).map((name, index) => [
      name,
      { seconds: medianOf(index, 'seconds'), megabytes: medianOf(index, 'megabytes') },
    ]),
  );
}

const convert = (input, type) => () => measureProgram(['convert', at(input), at(`${input}.${type}`)]);
let sites = 0;
const submit = (input) => () => measureProgram(['--data', at(`site${++sites}`), 'submit', at(input)]);

await writeReport(at('text'), pages);
await writeReport(at('scs'), pages, 'scs');
await writeReport(at('large'), 10 * pages);
// One letter that Courier lacks puts the whole report into an embedded font.
writeFileSync(at('polish'), `Ł\n${readFileSync(at('text'), 'utf8')}`);

const hasRival = hasPeer(TEXTTOPDF, `${pages} pages to PDF`);
const small = inTurns(5, {
  gzip: () => measurePeer('gzip', ['-1', '-c', at('text')]),
  ...(hasRival && { rival: () => measurePeer(TEXTTOPDF, ['1', 'u', 't', '1', LAYOUT, at('text')]) }),
  text: convert('text', 'pdf'),
  scs: convert('scs', 'pdf'),
  xlsx: convert('text', 'xlsx'),
  intake: submit('text'),
});

for (const format of ['text', 'scs']) {
  const work = `${pages} pages of ${format === 'scs' ? 'SCS' : format} to PDF`;
  const { seconds } = small[format];
  if (hasRival) printRatio(work, seconds, small.rival.seconds, 's', { peer: 'texttopdf', atMost: 1 / 3 });
  printRatio(work, seconds, small.gzip.seconds, 's', { peer: 'gzip -1', atMost: 2 });
}
printRatio('Size of that PDF', statSync(at('text.pdf')).size / 1e6, 0.003 * pages, 'MB', {
  peer: 'the limit',
  atMost: 1,
});
printRatio('PDF in an embedded font', convert('polish', 'pdf')().seconds, small.text.seconds, 's', { peer: 'Courier' });
printRatio(`${pages} pages to Excel`, small.xlsx.seconds, small.gzip.seconds, 's', { peer: 'gzip -1', atMost: 15 });

const large = inTurns(1, { intake: submit('large'), text: convert('large', 'pdf'), xlsx: convert('large', 'xlsx') });
const peer = `${pages} pages`;
for (const [name, through] of Object.entries({ intake: 'intake', text: 'PDF', xlsx: 'Excel' })) {
  const work = `${10 * pages} pages through ${through}`;
  printRatio(`${work}: time`, large[name].seconds, small[name].seconds, 's', { peer, atMost: 11 });
  printRatio(`${work}: memory`, large[name].megabytes, small[name].megabytes, 'MB', { peer, atMost: 1.3 });
}
printRatio(`${10 * pages} pages through PDF: memory`, large.text.megabytes, 200, 'MB', {
  peer: 'the limit',
  atMost: 1,
});
