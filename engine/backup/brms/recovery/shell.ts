// CL commands as lines for a POSIX shell, short enough to print.
import { quote } from '../../../cl/syntax.js';

const WIDTH = 72;

/** A parameter whose value the shell takes from a variable, so that the report holds no secret. */
export interface Secret {
  keyword: string;
  variable: string;
}

/** For the inside of double quotes. An interactive shell expands ! there, and no backslash prevents it cleanly. */
const escaped = (text: string): string => text.replace(/[\\"$`]/g, '\\$&').replaceAll('!', `"'!'"`);

export const textParam = (keyword: string, value: string): string => `${keyword}(${quote(value)})`;

/** What a line break must not come into: an escape, a variable or a character. */
const UNBROKEN = /\\.|"'!'"|\$\{\w+:\?\}|./gu;

/** Inside double quotes, a backslash at the end of a line joins the next to it even in the middle of a word. */
function broken(line: string): string[] {
  const lines = [''];
  for (const piece of line.length > WIDTH ? (line.match(UNBROKEN) ?? []) : [line]) {
    const last = lines.pop() ?? '';
    lines.push(
      ...(last !== '' && last.length + piece.length >= WIDTH && piece !== '\\' ? [`${last}\\`, piece] : [last + piece]),
    );
  }
  return lines;
}

export const exported = (variable: string, value: string): string[] => broken(`export ${variable}="${escaped(value)}"`);

function folded(words: readonly string[]): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length + 3 <= WIDTH) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(last === undefined ? word : `  ${word}`);
  }
  return lines.flatMap((line, index) => broken(index < lines.length - 1 ? `${line} \\` : line));
}

/** `words` are the command's name and its parameters. A secret goes through a pipe, where ps does not show it. */
export function shellCommand(words: readonly string[], secrets: readonly Secret[] = []): string[] {
  const inner = [...words.map(escaped), ...secrets.map(({ keyword, variable }) => `${keyword}('\${${variable}:?}')`)];
  const [start, end] = secrets.length > 0 ? [`printf '%s\\n' "`, '" | greenbar run -'] : ['greenbar cl "', '"'];
  return folded(
    inner.map((word, index) => `${index === 0 ? start : ''}${word}${index === inner.length - 1 ? end : ''}`),
  );
}

export function comment(text: string): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/)) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < WIDTH) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(`# ${word}`);
  }
  return lines;
}
