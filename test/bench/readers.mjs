// Does the last page of a large report open as fast as the first, and does memory stay flat as reports grow?
import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { Session } from '#engine/cl/session.js';
import { Engine } from '#engine/engine.js';
import { submit } from '#engine/intake/submit.js';
import { storedPages } from '#engine/spool/content/stored-pages.js';
import { spanOf } from '#engine/spool/spooled-file.js';
import { writeReport } from '../support/report.mjs';
import { measureProgram, median, medianTime, pagesWanted, printRatio, scratchFolder } from './support.mjs';

const FORMATS = ['text', 'fcfc', 'scs'];
const large = pagesWanted(20_000);
const small = Math.ceil(large / 10);
const folder = scratchFolder();
const reportAt = (format, pages) => join(folder, `${pages}.${format}`);

async function compareOpening(site, format) {
  const session = new Session(site, { user: 'QSECOFR', via: 'local' });
  const file = await submit(session, createReadStream(reportAt(format, large)), {});
  if (file.span.count !== large) throw new Error(`${format} gave ${file.span.count} pages`);
  const open = (number) => async () => {
    for await (const page of storedPages(site.db, spanOf(file, number, number))) {
      if (!page.runs[0].text.endsWith(` ${number}`)) throw new Error(`Page ${number} of ${format} is another`);
    }
  };
  await medianTime(open(2), 201);
  // They take turns, so that both meet the same machine.
  const turns = [];
  while (turns.length < 201) turns.push([await medianTime(open(1), 1), await medianTime(open(large), 1)]);
  const [first, last] = [0, 1].map((page) => median(turns.map((times) => times[page])));
  printRatio(`Read page ${large} of ${format}`, last, first, 'ms', { peer: 'page 1', atMost: 1.3 });
}

function compareMemory(format) {
  const commands = {
    converting: (path) => ['convert', path, '/dev/null', '--to', 'txt'],
    spooling: (path) => ['--data', `${path}.data`, 'submit', path],
  };
  for (const [work, argsFor] of Object.entries(commands)) {
    const [few, many] = [small, large].map((pages) => measureProgram(argsFor(reportAt(format, pages))));
    const [what, peer] = [`${work} ${large} pages of ${format}`, `${small} pages`];
    printRatio(`Memory ${what}`, many.megabytes, few.megabytes, 'MB', { peer, atMost: 1.3 });
    printRatio(`Time ${what}`, many.seconds, few.seconds, 's', { peer, atMost: 11 });
  }
}

// Memory comes first: a child's peak counts the size of this process at the moment that it is started.
for (const format of FORMATS) {
  for (const pages of [small, large]) await writeReport(reportAt(format, pages), pages, format);
  compareMemory(format);
}
const engine = await Engine.open(join(folder, 'data'));
for (const format of FORMATS) await compareOpening(engine.site, format);
await engine.close();
