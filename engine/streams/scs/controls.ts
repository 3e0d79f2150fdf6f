export const FIRST_TEXT_BYTE = 0x40;

/** The first byte of each control. */
export const CODE = {
  null: 0x00,
  asciiTransparent: 0x03,
  selectChannel: 0x04,
  tab: 0x05,
  requiredNewLine: 0x06,
  graphicEscape: 0x08,
  superscript: 0x09,
  repeat: 0x0a,
  verticalTab: 0x0b,
  formFeed: 0x0c,
  carriageReturn: 0x0d,
  shiftOut: 0x0e,
  shiftIn: 0x0f,
  enablePresentation: 0x14,
  newLine: 0x15,
  backspace: 0x16,
  unitBackspace: 0x1a,
  recordSeparator: 0x1e,
  wordUnderscore: 0x23,
  inhibitPresentation: 0x24,
  lineFeed: 0x25,
  setAttribute: 0x28,
  switch: 0x2a,
  setting: 0x2b,
  bell: 0x2f,
  indexReturn: 0x33,
  position: 0x34,
  transparent: 0x35,
  numericBackspace: 0x36,
  subscript: 0x38,
  indentTab: 0x39,
  requiredFormFeed: 0x3a,
  substitute: 0x3f,
} as const;

/** The second byte of a `position` control. */
export const POSITION = { toColumn: 0xc0, toLine: 0xc4, right: 0xc8, down: 0x4c } as const;

/** How many bytes the control at `at` fills. Operands can look like controls, so only this can find the next. */
export function controlLength(bytes: Buffer, at: number): number {
  switch (bytes[at]) {
    case CODE.setting:
      return 2 + Math.max(1, bytes[at + 2] ?? 1);
    case CODE.transparent:
    case CODE.asciiTransparent:
      return 2 + (bytes[at + 1] ?? 0);
    case CODE.position:
    case CODE.setAttribute:
      return 3;
    case CODE.selectChannel:
    case CODE.graphicEscape:
      return 2;
    default:
      return 1;
  }
}

/** A `setting` control's class, and for the classes that have them its function: "C1", "D2 29". */
export function settingOf(control: Buffer): { name: string; operands: Buffer } {
  const [, group = 0, , action = 0] = control;
  const hasFunction = (group >= 0xd1 && group <= 0xd4) || group === 0xfd;
  const key = hasFunction ? group * 256 + action : group;
  const name = key.toString(16).toUpperCase();
  if (!hasFunction) return { name, operands: control.subarray(3) };
  return { name: `${name.slice(0, 2)} ${name.slice(2)}`, operands: control.subarray(4) };
}
