import { POINTS_PER_INCH } from '../../core/page/model.js';
import { standardSettings } from '../line-printer/carriage.js';
import type { PrinterSettings } from '../line-printer/printer.js';
import { settingOf } from './controls.js';

export interface ScsSettings extends PrinterSettings {
  /** From the left edge, in points. */
  tabStops: readonly number[];
  /** Where lines start after an indent tab, in points. */
  indent: number;
  firstLine: number;
  /** The lines of channels 2 to 12, which are also the vertical tab stops. */
  lineStops: readonly number[];
  /** How far a new line moves, in lines. */
  spacing: number;
  topMargin: number;
  /** In half lines: -1 in a superscript, 1 in a subscript. */
  script: number;
  /** The columns that a shift-out and a shift-in take. */
  shiftOutWidth: number;
  shiftInWidth: number;
  /** The EBCDIC character that is struck over all text, or 0. */
  overstrike: number;
}

export const USUAL_SETTINGS: ScsSettings = {
  ...standardSettings(132),
  isShifted: false,
  hasEjected: false,
  tabStops: [],
  indent: 0,
  firstLine: 1,
  lineStops: [],
  spacing: 1,
  topMargin: 0,
  script: 0,
  shiftOutWidth: 0,
  shiftInWidth: 0,
  overstrike: 0,
};

const TWIPS_PER_POINT = 20;
/** No form is smaller than a quarter of an inch, so a smaller size is damage. */
const SMALLEST_FORM = 18;
const DEFAULT_OPERAND = 0xff;
/** IBM's font ids of the bold and the italic typewriter faces. */
const BOLD_FONTS = [39, 46, 60, 69, 108, 110, 111, 159, 253, 420, 428];
const ITALIC_FONTS = [18, 68, 91, 92, 112, 162, 215, 424, 428];

/** A missing operand reads as 0, which means "no change". */
function word(operands: Buffer, at: number): number {
  return at + 2 <= operands.length ? operands.readUInt16BE(at) : 0;
}

const twips = (operands: Buffer, at: number): number => word(operands, at) / TWIPS_PER_POINT;

/** What a control changes. */
type Setter = (operands: Buffer, now: ScsSettings) => Partial<ScsSettings>;

const horizontalFormat: Setter = ([columns = 0, left = 1, _right, ...tabs], { pitch }) => ({
  columns: columns > 1 ? columns : 0,
  width: USUAL_SETTINGS.width,
  leftMargin: Math.max(0, left - 1) * pitch,
  tabStops: tabs.filter((column) => column > 0).map((column) => (column - 1) * pitch),
});

const verticalFormat: Setter = ([lines = 0, top = 1, _bottom, ...lineStops]) => ({
  lines: lines > 1 ? lines : 0,
  height: USUAL_SETTINGS.height,
  endsPages: lines > 1,
  firstLine: top > 0 && top < lines ? top : 1,
  lineStops,
});

const pageSize: Setter = (operands) => {
  const [width, height] = [twips(operands, 0), twips(operands, 2)];
  return {
    ...(width >= SMALLEST_FORM && { width, columns: 0 }),
    ...(height >= SMALLEST_FORM && { height, lines: 0, endsPages: true }),
  };
};

const font: Setter = (operands, { pitch }) => ({
  pitch: twips(operands, 2) || pitch,
  fontName: String(word(operands, 0) || ''),
  italic: ITALIC_FONTS.includes(word(operands, 0)),
});

const characterDensity: Setter = ([, perInch = 0], { pitch }) => {
  if (perInch === DEFAULT_OPERAND) return { pitch: USUAL_SETTINGS.pitch };
  return { pitch: perInch > 0 ? POINTS_PER_INCH / perInch : pitch };
};

/** Each stop is an alignment and a place, which is in columns or, if the first operand says so, in twips. */
const tabStops: Setter = (operands, { pitch }) => {
  const stops: number[] = [];
  for (let at = 2; at + 2 <= operands.length; at += 3) {
    stops.push(operands[0] === 1 ? twips(operands, at) : (word(operands, at) - 1) * pitch);
  }
  return { tabStops: stops };
};

const shiftWidths: Setter = (operands) => {
  const choice = word(operands, 0);
  return { shiftOutWidth: choice === 1 ? 1 : 0, shiftInWidth: choice <= 2 ? choice : 0 };
};

const SETTERS = new Map<string, Setter>([
  ['C1', horizontalFormat], // SHF
  ['C2', verticalFormat], // SVF
  ['C6', ([points]) => ({ lineHeight: points || USUAL_SETTINGS.lineHeight })], // SLD
  ['D1 05', font], // SFG
  ['D1 8A', () => ({ bold: true })], // BES
  ['D1 8E', () => ({ bold: false })], // EES
  ['D2 01', tabStops], // STAB
  ['D2 09', ([halves], { spacing }) => ({ spacing: halves ? halves / 2 : spacing })], // SLS
  ['D2 11', (operands, { leftMargin }) => ({ leftMargin: twips(operands, 0) || leftMargin })], // SHM
  ['D2 15', (operands, { lineHeight }) => ({ lineHeight: twips(operands, 0) || lineHeight })], // SSLD
  ['D2 29', characterDensity], // SCD
  ['D2 40', pageSize], // SPPS
  ['D2 45', (_operands, { hasEjected }) => ({ ...USUAL_SETTINGS, hasEjected })], // SIC
  ['D2 49', (operands, { topMargin }) => ({ topMargin: twips(operands, 0) || topMargin })], // SVM
  ['D4 0A', () => ({ underline: true })], // BUS
  ['D4 0E', () => ({ underline: false })], // EUS
  ['D4 72', ([character = 0]) => ({ overstrike: character })], // BOS
  ['D4 76', () => ({ overstrike: 0 })], // EOS
  ['FD 03', shiftWidths], // SPCC
]);

/** Known controls that leave the page as it reads: code page ids, error actions, paper handling, turning. */
const HARMLESS = ['C8', 'D1 01', 'D1 81', 'D2 0D', 'D2 48', 'D2 4C', 'D2 85', 'D3 F6'];

export function isKnownSetting(control: Buffer): boolean {
  const { name } = settingOf(control);
  return SETTERS.has(name) || HARMLESS.includes(name);
}

export function hasBoldFont({ fontName }: ScsSettings): boolean {
  return fontName !== '' && BOLD_FONTS.includes(Number(fontName));
}

/** Obeys one whole `2B class length …` control. */
export function applySetting(settings: ScsSettings, control: Buffer): void {
  const { name, operands } = settingOf(control);
  Object.assign(settings, SETTERS.get(name)?.(operands, settings));
}
