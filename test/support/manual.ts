import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runScript } from '#engine/cl/script.js';
import { collect, ROOT, streamFiles, temporaryFolder } from './files.js';
import { openSite } from './site.js';

const FENCED = /^ *```(\w*)\n(.*?)\n *```$/gms;

function readPage(path) {
  const text = readFileSync(join(ROOT, path), 'utf8');
  const blocks = [...text.matchAll(FENCED)].map(([, language, source]) => ({ language, source }));
  return { path, text, blocks, prose: text.replace(FENCED, '') };
}

/** The README and every page of docs/ that is not generated. */
export const PAGES = readdirSync(join(ROOT, 'docs'))
  .filter((name) => name.endsWith('.md') && name !== 'commands.md')
  .map((name) => `docs/${name}`)
  .concat('README.md')
  .map(readPage);

/** The one example on a page of docs/ that holds these words. */
export function example(page, words) {
  const found = readPage(`docs/${page}.md`).blocks.filter(({ source }) => source.includes(words));
  if (found.length !== 1) throw new Error(`docs/${page}.md has ${found.length} examples with ${words}`);
  return found[0].source;
}

const OUTSIDE = /\b(HOST|RMTSYS|RMTLOCNAME|INTNETADR|ADDRESS|HOSTPATH|PORT|ADDEXITPGM)\b|URI\('(?!file:\/\w|\/mnt\/)/;

/** A site that runs the manual's CL. `/mnt` is a folder of the test's, and what names anything else outside is refused. */
export async function siteForExamples() {
  const opened = await openSite({ serve: true });
  const { site, session } = opened;
  const mnt = temporaryFolder();

  /** Gives the rows of each command that has any. */
  async function run(page, words) {
    const source = example(page, words);
    if (OUTSIDE.test(source)) throw new Error(`This example reaches outside the test: ${source}`);
    const local = source.replace(/'\/mnt\/(\w+)/g, (_, name) => {
      mkdirSync(join(mnt, name), { recursive: true });
      return `'${join(mnt, name)}`;
    });
    const lists = [];
    const context = { site, session, signal: site.stopping, say() {}, progress() {} };
    await runScript(local, context, async (view) => void lists.push(await collect(view.rows())));
    return lists;
  }

  const names = (folder) => streamFiles(opened.directory, folder).map(({ name }) => name);
  const bytes = (path) => readFileSync(join(opened.directory, 'ifs', path));
  return { ...opened, run, names, bytes };
}

/** Two pages for each of the customers 0000003 and 0000006. */
export const INVOICES = ['0000003', '0000003', '0000006', '0000006']
  .map((customer, page) => {
    const rows = [1, 2, 3].map((row) => `Invoice ${4711 + page * 3 + row - 1}     BOLTS          ${row}0.50`);
    return [
      `REGISTER          PAGE ${page + 1}`,
      '',
      `CUSTOMER: ${customer}`,
      '',
      'DOCUMENT         ITEM          AMOUNT',
      ...rows,
      '',
    ].join('\n');
  })
  .join('\f');
