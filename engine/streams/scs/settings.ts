import { POINTS_PER_INCH } from '../../core/page/model.js';
import type { CarriageSettings } from '../line-printer/carriage.js';

const TWIPS_PER_POINT = 20;

/** A two-byte length in twips, as points. A missing operand reads as 0, which means "no change". */
function twips(operands: Buffer, at: number): number {
  return at + 2 <= operands.length ? operands.readUInt16BE(at) / TWIPS_PER_POINT : 0;
}

type Setter = (settings: CarriageSettings, operands: Buffer) => void;

/** By class, and for the classes D1 to D4 by class and function. */
const SETTERS: Record<number, Setter> = {
  // SHF: columns in a line.
  193: (settings, [columns = 0]) => {
    if (columns > 1) settings.width = columns * settings.pitch;
  },
  // SVF: lines on a page.
  194: (settings, [lines = 0]) => {
    if (lines > 1) settings.height = lines * settings.lineHeight;
  },
  // SLD: line pitch in points.
  198: (settings, [points]) => {
    settings.lineHeight = points || 12;
  },
  // SFG: a font, with its character width.
  53509: (settings, operands) => {
    settings.pitch = twips(operands, 2) || settings.pitch;
  },
  // BES and EES.
  53642: (settings) => {
    settings.bold = true;
  },
  53646: (settings) => {
    settings.bold = false;
  },
  // SHM: margins.
  53777: (settings, operands) => {
    settings.leftMargin = twips(operands, 0) || settings.leftMargin;
  },
  // SSLD: line pitch in twips.
  53781: (settings, operands) => {
    settings.lineHeight = twips(operands, 0) || settings.lineHeight;
  },
  // SCD: characters to the inch.
  53801: (settings, [, perInch = 0]) => {
    if (perInch > 0 && perInch < 0xff) settings.pitch = POINTS_PER_INCH / perInch;
  },
  // SPPS: page size.
  53824: (settings, operands) => {
    settings.width = twips(operands, 0) || settings.width;
    settings.height = twips(operands, 2) || settings.height;
  },
  // BUS and EUS.
  54282: (settings) => {
    settings.underline = true;
  },
  54286: (settings) => {
    settings.underline = false;
  },
};

/** Obeys one whole `2B class length …` control. Those that do not change the page are passed over. */
export function applySetting(settings: CarriageSettings, control: Buffer): void {
  const [, group = 0, , action = 0] = control;
  const hasFunction = group >= 0xd1 && group <= 0xd4;
  SETTERS[hasFunction ? group * 256 + action : group]?.(settings, control.subarray(hasFunction ? 4 : 3));
}
