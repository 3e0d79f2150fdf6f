const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Text for an element or a quoted attribute. */
export function escaped(text: string): string {
  return text.replace(/[&<>"\x00-\x08\x0b-\x1f]/g, (character) => ENTITIES[character] ?? '\ufffd');
}

export function number(value: number): string {
  return String(Math.round(value * 100) / 100);
}

/** Those that have a value, each after a blank. */
export function attributes(values: Record<string, string | number | false | undefined>): string {
  let text = '';
  for (const [name, value] of Object.entries(values)) {
    if (value === undefined || value === false) continue;
    text += ` ${name}="${typeof value === 'number' ? number(value) : escaped(value)}"`;
  }
  return text;
}
