import { Failure } from '../core/messages.js';
import { didYouMean } from '../core/names.js';
import { fit, withoutPasswordsInAddresses } from '../core/text.js';
import { type Args, defaultOf, type Param, type Params } from './param.js';
import { formatNodes, type Node, type Statement } from './syntax.js';
import { holdsSecret, loneWord, Unacceptable } from './types/value-type.js';

/** The values that were written, by keyword. */
export type Written = Map<string, readonly Node[]>;

export interface Signature<Declared extends Params = Params> {
  name: string;
  params: Declared;
  /** How many of the first parameters may be given without their keywords. The default is one. */
  positional?: number;
}

const PROMPT_IT = 'Type the command and press F4 to see its parameters.';

/** Matches what was written with the keywords of a command, without looking at the values. */
export function assignKeywords({ name, params, positional = 1 }: Signature, statement: Statement): Written {
  const keywords = Object.keys(params);
  const written: Written = new Map();
  for (const [index, node] of statement.positional.entries()) {
    const keyword = index < positional ? keywords[index] : undefined;
    if (!keyword) {
      throw new Failure('CPD0065', `Too many values without keywords for ${name}.`, {
        cause: `It takes ${Math.min(positional, keywords.length)} by position.`,
        remedy: `Give the rest with their keywords. ${PROMPT_IT}`,
      });
    }
    if (loneWord([node]) !== '*N') written.set(keyword, node.kind === 'group' ? node.items : [node]);
  }
  for (const [keyword, nodes] of statement.keywords) {
    if (!Object.hasOwn(params, keyword)) {
      throw new Failure('CPD0043', `Keyword ${keyword} not valid for ${name}.${didYouMean(keyword, keywords)}`, {
        cause: keywords.length > 0 ? `Its keywords are ${keywords.join(', ')}.` : 'It has no parameters.',
        remedy: PROMPT_IT,
      });
    }
    if (written.has(keyword)) {
      throw new Failure('CPD0044', `Parameter ${keyword} is given more than once.`, {
        cause: 'Each parameter takes one value, by position or by keyword.',
        remedy: 'Remove one of them.',
        keyword,
      });
    }
    if (nodes.length > 0 && loneWord(nodes) !== '*N') written.set(keyword, nodes);
  }
  return written;
}

export function parseValue<Value>(keyword: string, { type }: Param<Value>, nodes: readonly Node[]): Value {
  try {
    return type.parse(nodes);
  } catch (error) {
    if (!(error instanceof Unacceptable)) throw error;
    const isSecret = holdsSecret(type.shape);
    const value = isSecret
      ? 'The value'
      : `Value ${fit(withoutPasswordsInAddresses(formatNodes(nodes)), 30).trimEnd()}`;
    const suggestion = isSecret ? '' : didYouMean(loneWord(nodes) ?? '', type.shape.special);
    throw new Failure(error.id, `${value} is not valid for ${keyword}.${suggestion}`, {
      cause: `It must be ${error.expected}.`,
      remedy: 'Correct the value.',
      keyword,
    });
  }
}

/** Checks every value and fills in the defaults. With `partial`, a required parameter may still be missing. */
export function bindValues<Declared extends Params>(
  params: Declared,
  written: Written,
  partial = false,
): Args<Declared> {
  const args: Record<string, unknown> = {};
  for (const [keyword, declared] of Object.entries(params)) {
    const nodes = written.get(keyword);
    if (!nodes && declared.required && !partial) throw missingParameter(keyword);
    args[keyword] = nodes ? parseValue(keyword, declared, nodes) : defaultOf(declared);
  }
  return args as Args<Declared>;
}

export function missingParameter(keyword: string, cause = 'The command cannot run without it.'): Failure {
  return new Failure('CPD0071', `Parameter ${keyword} required.`, {
    cause,
    remedy: `Give a value for it. ${PROMPT_IT}`,
    keyword,
  });
}

export function formatCommand(name: string, written: Written): string {
  return [name, ...[...written].map(([keyword, nodes]) => `${keyword}(${formatNodes(nodes)})`)].join(' ');
}
