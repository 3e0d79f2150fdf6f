import type { CarriageSettings } from '../line-printer/carriage.js';

/** A terminal's control sequence, a PCL command, or an escape with one letter. */
export const ESCAPE =
  /\x1b(?:\[[0-?]{0,32}[ -/]?[@-~]|[!-/][`-~]?(?:[-+]?[\d.]{0,8}[`-~]){0,8}[-+]?[\d.]{0,8}[@-^]|[0-~])/;
export const LONGEST_ESCAPE = 128;

const RENDITIONS: Record<number, Partial<CarriageSettings>> = {
  0: { bold: false, underline: false, italic: false },
  1: { bold: true },
  3: { italic: true },
  4: { underline: true },
  22: { bold: false },
  23: { italic: false },
  24: { underline: false },
};
const COLOURS_BY_NUMBER = /\b[34]8;(5;\d+|2;\d+;\d+;\d+)/g;

/** Obeys a sequence that selects bold, underline or a colour, as `man` writes them. Returns false for any other. */
export function applyRendition(settings: CarriageSettings, sequence: string): boolean {
  const numbers = /^\x1b\[([\d;]*)m$/.exec(sequence)?.[1];
  if (numbers === undefined) return false;
  for (const number of numbers.replace(COLOURS_BY_NUMBER, '39').split(';')) {
    Object.assign(settings, RENDITIONS[Number(number)]);
  }
  return true;
}
