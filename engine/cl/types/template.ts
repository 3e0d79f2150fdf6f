import { Failure } from '../../core/messages.js';
import { checkTemplate } from '../../core/substitution/substitute.js';
import { piecesOf } from '../../core/substitution/template.js';
import type { Node } from '../syntax.js';
import { type TextOptions, text } from './scalars.js';
import { Unacceptable, type ValueType } from './value-type.js';

/** Text with inserts. A malformed insert is refused when it is typed, long before it is used. */
export function template(length: number, options: TextOptions = {}): ValueType<string> {
  const plain = text(length, options);
  // Text refuses an unquoted *WORD, but *SPLFILE is an insert.
  const asText = (node: Node): Node =>
    node.kind === 'word' && piecesOf(node.text.toUpperCase())[0]?.written === ''
      ? { kind: 'string', text: node.text.toUpperCase() }
      : node;
  return {
    ...plain,
    parse(nodes) {
      try {
        const value = plain.parse(nodes.map(asText));
        checkTemplate(value);
        return value;
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        throw new Unacceptable("text whose inserts are written like {AT,3,11,7} or {AFTER,'Customer'}", 'GBR3101');
      }
    },
  };
}
