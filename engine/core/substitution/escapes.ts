const CONTROLS = /[\x00-\x1f\x7f-\x9f\u2028\u2029]+/g;
const LONGEST_PATH_VALUE = 60;

function oneLine(value: string): string {
  return value.replace(CONTROLS, ' ');
}

/** Part of one name in a path, on Linux or on the Windows PC that it is copied to. */
function partOfName(value: string): string {
  const plain = oneLine(value).replace(/[/\\:*?"<>|\p{Cf}]/gu, '_');
  const dotless = plain.replace(/^\.+|\.+$/g, (dots) => '_'.repeat(dots.length));
  return [...dotless].slice(0, LONGEST_PATH_VALUE).join('') || '_';
}

export function escapeHtml(value: string): string {
  return value.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** How a substituted value is made harmless, for each use of the result. For CL see cl/substitute-command.ts. */
export const ESCAPES = {
  /** A heading, a body or a mail header: the value cannot start a new line. */
  text: oneLine,
  /** The value cannot name another folder. */
  path: partOfName,
  html: (value: string): string => escapeHtml(oneLine(value)),
} as const;

export type Use = keyof typeof ESCAPES;
