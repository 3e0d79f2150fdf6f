// Everything that a program written against Greenbar can depend on, one fact to a line.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { engineCommands } from '#engine/engine.js';
import { MENU_COMMANDS } from '#menus/commands.js';
import * as library from '#src/index.js';
import { Greenbar } from '#src/library/greenbar.js';
import { ROOT } from '../support/files.js';
import { greenbar } from '../support/program.js';
import { questionsFor } from './sample-site.js';

const COMMANDS = [...engineCommands(), ...MENU_COMMANDS];

function specialValues(shape) {
  const inner = shape.kind === 'list' ? [shape.item] : (shape.parts ?? []).map((part) => part.shape);
  return [...shape.special, ...inner.flatMap(specialValues)];
}

function* commandFacts() {
  for (const { name, params, positional = 1 } of COMMANDS) {
    yield `command ${name}`;
    for (const [index, [keyword, { type, required }]] of Object.entries(params).entries()) {
      const traits = [...specialValues(type.shape)];
      if (index < positional) traits.unshift(`position=${index + 1}`);
      if (!required) traits.unshift('optional');
      yield [`keyword ${name}.${keyword}`, ...new Set(traits)].join(' ');
    }
  }
}

async function flagFacts() {
  const helpOf = async (...words) => (await greenbar([...words, '--help'])).stdout;
  const flagsIn = (help) => [...help.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)].map(([, flag]) => flag);
  const help = await helpOf();
  const facts = [`flags greenbar ${flagsIn(help).join(' ')}`];
  for (const [, word] of help.slice(help.indexOf('Commands:')).matchAll(/^ {2}([a-z]+)/gm)) {
    facts.push(`flags greenbar.${word} ${flagsIn(await helpOf(word)).join(' ')}`);
  }
  return facts;
}

function* libraryFacts() {
  yield `library exports ${Object.keys(library).join(' ')}`;
  const handle = readFileSync(join(ROOT, 'src/library/greenbar.ts'), 'utf8');
  const isPublic = (name) => !handle.includes(`private async ${name}`) && !handle.includes(`private ${name}`);
  yield `library Greenbar ${Object.getOwnPropertyNames(Greenbar.prototype).filter(isPublic).join(' ')}`;
  const types = readFileSync(join(ROOT, 'src/library/types.ts'), 'utf8');
  for (const [, name, body] of types.matchAll(/^export interface (\w+)(.*?)^}/gms)) {
    yield `library ${name} ${[...body.matchAll(/^ {2}(\w+)/gm)].map(([, field]) => field).join(' ')}`;
  }
}

/** The fields of every list and display that has a row on the sample site. */
async function jsonFacts(opened) {
  const takesNothing = ({ params }) => Object.values(params).every(({ required }) => !required);
  const lists = COMMANDS.filter((command) => /^(WRK|DSP)/.test(command.name) && takesNothing(command));
  const fields = new Map();
  for (const source of [...lists.map(({ name }) => name), ...questionsFor(opened)]) {
    // One that fails here, and once did not, shows as a removal.
    const rows = await opened.rows(source).catch(() => []);
    const [name] = source.split(' ');
    for (const row of rows) fields.set(name, new Set([...(fields.get(name) ?? []), ...Object.keys(row)]));
  }
  return [...fields].map(([name, keys]) => `json ${name} ${[...keys].join(' ')}`);
}

/** Lines of a kind, a name and traits, as a map from the first two to the set of traits. */
export function parseSurface(lines) {
  const surface = new Map();
  for (const [kind, name, ...traits] of lines.filter(Boolean).map((line) => line.trim().split(' '))) {
    const subject = `${kind} ${name}`;
    surface.set(subject, new Set([...(surface.get(subject) ?? []), ...traits]));
  }
  return surface;
}

export async function surfaceOf(sample) {
  return [...commandFacts(), ...(await flagFacts()), ...libraryFacts(), ...(await jsonFacts(sample))];
}

/** What `promised` has and `present` lacks. */
export function removals(promised, present) {
  return [...promised].flatMap(([subject, traits]) => {
    if (!present.has(subject)) return [subject];
    return [...traits].filter((trait) => !present.get(subject).has(trait)).map((trait) => `${subject} ${trait}`);
  });
}
