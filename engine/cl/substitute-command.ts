import { Failure } from '../core/messages.js';
import type { Use } from '../core/substitution/escapes.js';
import { type Source, substitute } from '../core/substitution/substitute.js';
import { formatCommand } from './bind.js';
import type { Commands } from './commands.js';
import { formatNodes, type Node } from './syntax.js';
import type { Shape } from './types/value-type.js';

function takes(shape: Shape, hint: string): boolean {
  if (shape.kind === 'scalar') return shape.hint === hint;
  return shape.kind === 'list' ? takes(shape.item, hint) : shape.parts.some((part) => takes(part.shape, hint));
}

function filled(node: Node, source: Source, use: Use): Node {
  if (node.kind === 'group') return { ...node, items: node.items.map((item) => filled(item, source, use)) };
  // In CL an unquoted *OUTQ is a special value, not an insert.
  if (node.kind === 'word' && !/[&{]/.test(node.text)) return node;
  const text = substitute(node.text, source, use);
  if (text === node.text) return node;
  if (node.kind === 'word' && text.includes('*') && !node.text.includes('*')) {
    throw new Failure('GBR3102', `${node.text} gives ${text}, which CL could take for a special value.`, {
      cause: 'Text from a report may not turn a name into *ALL or a generic name.',
      remedy: 'If it is meant as text, put the insert in apostrophes.',
    });
  }
  return { kind: 'string', text };
}

/**
 * Fills the inserts of a CL command. The command is parsed first and each value is filled by itself,
 * so that no text can add a parameter, a list entry or a command.
 */
export function substituteCommand(commands: Commands, template: string, source: Source): string {
  const { command, written } = commands.parse(template);
  const values = [...written].map(([keyword, nodes]): [string, Node[]] => {
    const shape = command.params[keyword]?.type.shape;
    if (shape && takes(shape, 'Command')) {
      const [first] = nodes;
      const inner = nodes.length === 1 && first?.kind === 'string' ? first.text : formatNodes(nodes);
      if (!/[&{*]/.test(inner) || inner.startsWith('*')) return [keyword, [...nodes]];
      return [keyword, [{ kind: 'string', text: substituteCommand(commands, inner, source) }]];
    }
    const use = shape && takes(shape, 'Path') ? 'path' : 'text';
    return [keyword, nodes.map((node) => filled(node, source, use))];
  });
  return formatCommand(command.name, new Map(values));
}
