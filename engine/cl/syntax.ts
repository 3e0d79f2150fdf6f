import { Failure } from '../core/messages.js';

export type Node =
  | { kind: 'word'; text: string }
  | { kind: 'string'; text: string }
  /** An attached group follows a word with no blank between them, as a keyword's value does. */
  | { kind: 'group'; items: Node[]; isAttached?: boolean };

/** A command as it was written, before its declaration is consulted. */
export interface Statement {
  name: string;
  positional: Node[];
  keywords: [keyword: string, value: readonly Node[]][];
}

const DEEPEST_NESTING = 16;
const LONGEST_COMMAND = 1_000_000;
const BLANKS = /\s*/y;
const WORD = /[^\s()']+/y;
const STRING = /'((?:[^']|'')*)'(?!')/y;
/** @compat A comment must stand apart from what is before it, so that QGPL/*ALL is not one. */
const BLANKS_AND_COMMENTS = /(?:\s|(?<=^|[\s)'/])\/\*[\s\S]*?\*\/)*/y;

function syntaxError(id: string, text: string, remedy: string): Failure {
  return new Failure(id, text, { cause: 'The command is not valid CL.', remedy });
}

class Scanner {
  private at = 0;

  /** Past this no comment can close, and looking for its end each time would take long. */
  private readonly lastCommentEnd: number;

  constructor(private readonly source: string) {
    if (source.length > LONGEST_COMMAND)
      throw syntaxError(
        'GBR4409',
        `The command is longer than ${LONGEST_COMMAND} characters.`,
        'Shorten it, or look for a + that should not be there.',
      );
    this.lastCommentEnd = source.lastIndexOf('*/');
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.source);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  get isAtEnd(): boolean {
    this.match(this.at < this.lastCommentEnd ? BLANKS_AND_COMMENTS : BLANKS);
    return this.at >= this.source.length;
  }

  /** Whether a parenthesis follows with no blank before it, which makes the last word a keyword. */
  get isAtGroup(): boolean {
    return this.source[this.at] === '(';
  }

  node(depth: number): Node {
    if (this.isAtGroup) {
      const isAttached = /[^\s()']/.test(this.source.charAt(this.at - 1));
      return { kind: 'group', isAttached, items: this.group(depth + 1) };
    }
    const word = this.match(WORD);
    if (word) return { kind: 'word', text: word[0] };
    const string = this.match(STRING);
    if (string) return { kind: 'string', text: (string[1] ?? '').replaceAll("''", "'") };
    if (this.source[this.at] === "'") {
      throw syntaxError(
        'CPD0014',
        'A quoted string is not closed.',
        "Add the closing apostrophe. Inside a string, write one as ''.",
      );
    }
    throw syntaxError('CPD0013', 'A closing parenthesis has no opening one.', 'Remove it, or add the opening one.');
  }

  group(depth: number): Node[] {
    if (depth > DEEPEST_NESTING)
      throw syntaxError('GBR0301', 'Parentheses are nested too deeply.', 'Remove some of them.');
    const items: Node[] = [];
    this.at++;
    for (;;) {
      if (this.isAtEnd) throw syntaxError('CPD0013', 'A closing parenthesis is missing.', 'Add it.');
      if (this.source[this.at] === ')') break;
      items.push(this.node(depth));
    }
    this.at++;
    return items;
  }
}

/** Reads what stands between a parameter's parentheses. */
export function parseNodes(source: string): Node[] {
  const scanner = new Scanner(source);
  const nodes: Node[] = [];
  while (!scanner.isAtEnd) nodes.push(scanner.node(0));
  return nodes;
}

export function isBlank(source: string): boolean {
  return new Scanner(source).isAtEnd;
}

export function parseStatement(source: string): Statement {
  const scanner = new Scanner(source);
  const first = scanner.isAtEnd ? undefined : scanner.node(0);
  if (first?.kind !== 'word')
    throw syntaxError('CPD0017', 'A command name is missing.', 'Start with the name, as in WRKSPLF.');
  // Commands live in no library here, so QSYS/WRKSPLF is WRKSPLF.
  const name = first.text.slice(first.text.lastIndexOf('/') + 1).toUpperCase();
  const statement: Statement = { name, positional: [], keywords: [] };
  while (!scanner.isAtEnd) {
    const node = scanner.node(0);
    if (node.kind === 'word' && scanner.isAtGroup) {
      statement.keywords.push([node.text.toUpperCase(), scanner.group(1)]);
    } else if (statement.keywords.length === 0) {
      statement.positional.push(node);
    } else {
      const remedy = "Put the value inside its keyword's parentheses, in apostrophes if it has blanks.";
      throw syntaxError('CPD0042', 'A value without a keyword follows one that has a keyword.', remedy);
    }
  }
  return statement;
}

/** Any text as one CL string. Use it for every piece of outside text that goes into a command. */
export function quote(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** The reverse of `parseNodes`. */
export function formatNodes(nodes: readonly Node[]): string {
  let source = '';
  for (const [index, node] of nodes.entries()) {
    if (index > 0 && !(node.kind === 'group' && node.isAttached)) source += ' ';
    if (node.kind === 'group') source += `(${formatNodes(node.items)})`;
    else source += node.kind === 'string' ? quote(node.text) : node.text;
  }
  return source;
}
