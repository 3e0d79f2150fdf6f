import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { assignKeywords } from '#engine/cl/bind.js';
import { Commands } from '#engine/cl/commands.js';
import { compileScript } from '#engine/cl/script.js';
import { engineCommands } from '#engine/engine.js';
import { MENU_COMMANDS } from '#menus/commands.js';
import { ROOT } from '../support/files.js';
import { PAGES } from '../support/manual.js';

const commands = new Commands();
commands.add([...engineCommands(), ...MENU_COMMANDS]);

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const captures = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);
const codeSpans = (prose) => captures(prose, /`([^`]+)`/g).map((span) => span.replace(/\s+/g, ' '));
const SOURCE = ['engine', 'screens', 'menus', 'src']
  .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name)))
  .filter((path) => path.endsWith('.ts'))
  .map(read)
  .join('\n');
const WORDS_OF_SOURCE = new Set(SOURCE.match(/[A-Z][A-Z0-9]+/g));

/** Commands of other systems, which the manual names in order to say that they are not here. */
const ABSENT = /^(SAVSYS|SAVDLO|SETUSRBRM)$/;
const VERBS = new Set(commands.all().map(({ name }) => name.slice(0, 3)));

/** A block is CL if it starts with a word in capitals or a comment. What is for another system is marked `text`. */
function clOf({ language, source }) {
  if (language !== '' && language !== 'sh') return [];
  if (/^([A-Z][A-Z0-9]+\s|\/\*)/.test(source)) return [source];
  const quoted = [...source.matchAll(/greenbar cl (?:"([^"]+)"|'([^']+)'|(\w+))/g)].map((match) =>
    match.slice(1).join(''),
  );
  return quoted.filter((text) => text !== 'COMMAND').map((text) => text.replaceAll('$id', '1'));
}

function faultOf(source, check) {
  try {
    check(source);
    return [];
  } catch (error) {
    return [`${source.split('\n')[0]}: ${error.message}`];
  }
}

function checkScript(source) {
  // A key that the reader must supply is cut short, or comes from the shell.
  const filled = source
    .replace(/SSHKEY\('(ssh-\S+ AAAA\.{3}|\$\(.*?\))'\)/, 'SSHKEY(*NONE)')
    .replace('SHA256:...', `SHA256:${'A'.repeat(43)}`);
  compileScript(filled, commands);
  for (const inner of captures(source, /\bCMD\(((?:[^()]|\([^()]*\))+)\)/g)) checkKeywords(inner);
}

/** In a sentence a command may leave out what is required, and have `n` for a value. */
function checkKeywords(source) {
  const name = source.split(' ')[0];
  const { params } = commands.require(name);
  const outermost = source.replace(/'[^']*'/g, '').replace(/\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)/g, '()');
  const keywords = new Map(captures(outermost, /(\w+)\(/g).map((keyword) => [keyword, []]));
  assignKeywords({ name, params }, { name, positional: [], keywords });
}

function anchorsOf(path) {
  const slug = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  return captures(read(path), /^#+ (.*)$/gm).map(slug);
}

function leadsNowhere(from, link) {
  const [file, anchor] = link.split('#');
  const path = file ? join(dirname(from), file) : from;
  return !existsSync(join(ROOT, path)) || (anchor !== undefined && !anchorsOf(path).includes(anchor));
}

describe.for(PAGES)('$path', ({ path, text, prose, blocks }) => {
  test('its CL fits the declarations of the commands', () => {
    const inSentences = codeSpans(prose).filter((span) => commands.find(/^\w+(?= )/.exec(span)?.[0]));
    expect([
      ...blocks.flatMap(clOf).flatMap((source) => faultOf(source, checkScript)),
      ...inSentences.flatMap((source) => faultOf(source, checkKeywords)),
    ]).toEqual([]);
  });

  test('the commands and messages that it names exist', () => {
    const isKnown = (word) => commands.find(word) || WORDS_OF_SOURCE.has(word) || ABSENT.test(word);
    const names = captures(prose, /(?<![*\w])([A-Z]{6,10})\b/g).filter((word) => VERBS.has(word.slice(0, 3)));
    const ids = captures(text, /\b(GBR\d{4})\b/g);
    expect([...names, ...ids].filter((word) => !isKnown(word))).toEqual([]);
  });

  test('its links, paths and npm scripts lead somewhere', () => {
    const links = captures(prose, /\]\((?!https?:)([^)]+)\)/g);
    expect(links.filter((link) => leadsNowhere(path, link))).toEqual([]);
    const paths = captures(
      text,
      /(?<![\w/#.-])((?:test|engine|screens|menus|src|docs|\.ci)\/[\w./-]*\w)(?![\w./-]*[*…])/g,
    );
    const tests = captures(text, /([\w/-]+\.test\.ts)/g).map((file) => file.replace(/^(test\/)?/, 'test/'));
    const files = [...paths.filter((file) => !file.endsWith('.test.ts')), ...tests];
    expect(files.filter((file) => !existsSync(join(ROOT, file)))).toEqual([]);
    const { scripts } = JSON.parse(read('package.json'));
    expect(captures(text, /npm run (?:-s )?([\w:]+)/g).filter((name) => !scripts[name])).toEqual([]);
  });
});

test('a mistake in an example is found', () => {
  const faults = (source) => clOf({ language: '', source }).flatMap((text) => faultOf(text, checkScript));
  for (const source of ['WRKOTUQ PRT01', 'CRTOUTQ A SEQ(*LIFO)', "greenbar cl 'CRTOUTQ'", 'SBMJOB CMD(WRKOUTQ NO(1))'])
    expect(faults(source), source).toHaveLength(1);
});

test('the README leads to every page', () => {
  const linked = captures(read('README.md'), /\]\(([^)#]+)/g);
  expect(PAGES.map(({ path }) => path).filter((path) => path !== 'README.md' && !linked.includes(path))).toEqual([]);
});
