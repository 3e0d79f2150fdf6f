import type { Command } from '../../engine/cl/command.js';
import type { Param } from '../../engine/cl/param.js';
import { hintOf, type Shape } from '../../engine/cl/types/value-type.js';
import { engineCommands } from '../../engine/engine.js';
import { MENU_COMMANDS } from '../../menus/commands.js';

const escaped = (text: string): string => text.replace(/[*|_<]/g, '\\$&');

function valuesOf(shape: Shape): string {
  if (shape.kind === 'scalar') return hintOf(shape);
  const inner =
    shape.kind === 'list'
      ? `up to ${shape.most} of: ${valuesOf(shape.item)}`
      : shape.parts
          .map(({ prompt, shape: part }) => (prompt ? `${prompt}: ${valuesOf(part)}` : valuesOf(part)))
          .join('; ');
  return shape.special.length > 0 ? `${shape.special.join(', ')}, or ${inner}` : inner;
}

function paramRow([keyword, { type, required, default: fallback = '', help }]: [string, Param<unknown>]): string {
  return `| ${[keyword, valuesOf(type.shape), required ? 'required' : fallback, help].map(escaped).join(' | ')} |`;
}

function section({ name, title, help, params, positional = 1, needs }: Command): string {
  const entries = Object.entries(params);
  const byPosition = entries.slice(0, positional).map(([keyword]) => keyword);
  const notes = [
    help,
    needs && `Needs ${needs.join(' or ')}.`,
    byPosition.length > 0 && `By position: ${byPosition.join(', ')}.`,
  ];
  const table =
    entries.length > 0
      ? ['', '| Keyword | Values | Default | Meaning |', '|---|---|---|---|', ...entries.map(paramRow)]
      : [];
  return [`## ${name}`, '', `**${title}.** ${escaped(notes.filter(Boolean).join(' '))}`, ...table, ''].join('\n');
}

/** The text of docs/commands.md. */
export function commandsPage(): string {
  const commands = [...engineCommands(), ...MENU_COMMANDS].sort((a, b) => (a.name < b.name ? -1 : 1));
  const index = commands.map(({ name }) => `[${name}](#${name.toLowerCase()})`).join(' ');
  const introduction = 'Generated from the command declarations by `npm run docs`. [CL](cl.md) describes the syntax.';
  return ['# Commands', '', introduction, '', index, '', ...commands.map(section)].join('\n');
}
