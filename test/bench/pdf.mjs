// The PDF writer against plain text, which reads the same pages and draws nothing.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeReport } from '../support/report.mjs';
import { measureProgram, pagesWanted, printRatio, scratchFolder } from './support.mjs';

const pages = pagesWanted(2000);
const folder = scratchFolder();
const path = (name) => join(folder, name);
const convert = (input, type) => measureProgram(['convert', path(input), path(`out.${type}`)]);

await writeReport(path('small'), pages);
await writeReport(path('large'), 10 * pages);
// One letter that Courier lacks puts the whole report into an embedded font.
writeFileSync(path('polish'), `Ł\n${readFileSync(path('small'), 'utf8')}`);

const [text, pdf] = [convert('small', 'txt'), convert('small', 'pdf')];
printRatio(`PDF against text, ${pages} pages`, pdf.seconds, text.seconds, 's');
printRatio('An embedded font against Courier', convert('polish', 'pdf').seconds, pdf.seconds, 's');
printRatio('Memory for ten times the pages', convert('large', 'pdf').megabytes, pdf.megabytes, 'MB');
