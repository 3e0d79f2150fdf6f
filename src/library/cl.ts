import { quote } from '../../engine/cl/syntax.js';

/** Writes a command with values in it. Each is quoted, so that none can become more of the command. */
export function cl(parts: TemplateStringsArray, ...values: (string | number)[]): string {
  const written = values.map((value) => (typeof value === 'number' ? String(value) : quote(value)));
  return parts.map((part, index) => part + (written[index] ?? '')).join('');
}
