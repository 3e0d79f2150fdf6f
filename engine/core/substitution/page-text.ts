import { sliceColumns, widthOf } from '../text.js';

/** Where on a page some text is. Lines and columns count from 1. A length of 0 means up to the next wide gap. */
export type Place = { line: number; column: number; length: number } | { label: string; length: number };

/** Two blanks end a field of a report. One may be inside it, as in a name. */
function upToGap(text: string): string {
  return text.trim().split('  ', 1)[0] ?? '';
}

function afterLabel(lines: readonly string[], label: string, length: number): string {
  for (const line of lines) {
    const at = line.indexOf(label);
    if (at < 0) continue;
    // The dots and colon that lead from a label to its value are no part of either.
    const rest = line.slice(at + label.length).replace(/^(?:(?:\s*\.(?=[\s.:]))*\s*:)?\s*/, '');
    return length > 0 && widthOf(rest) > length ? sliceColumns(rest, 0, length).trim() : upToGap(rest);
  }
  return '';
}

/** The text at a place, without blanks around it. It is empty if the page has none there. */
export function textAt(lines: readonly string[], place: Place): string {
  if ('label' in place) return afterLabel(lines, place.label, place.length);
  const { line, column, length } = place;
  const text = lines[line - 1] ?? '';
  if (length > 0) return sliceColumns(text, column - 1, column - 1 + length).trim();
  const rest = sliceColumns(text, column - 1);
  return rest.startsWith('  ') ? '' : upToGap(rest);
}
