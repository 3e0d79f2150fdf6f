// The carriage controls that stand at the start of each record of line data.
import type { Channels } from '../format.js';

export type Move = { space: number } | { channel: number } | { line: number };

export interface RecordControl {
  before?: Move;
  after?: Move;
  /** The record only moves the paper, and the rest of it is not printed. */
  isImmediate?: boolean;
}

export const SINGLE_SPACE: RecordControl = { before: { space: 1 } };

/** The FCFC code of each channel, from 1 to 12. */
export const CHANNEL_CODES = '123456789ABC';
/** The FCFC code that moves down 0, 1, 2 or 3 lines. */
export const SPACE_CODES = '+ 0-';

export function channelsOf(stops: readonly { channel: number; line: number }[]): Channels {
  const channels: Channels = {};
  for (const { channel, line } of [...stops].sort((a, b) => a.line - b.line)) {
    channels[channel] = [...(channels[channel] ?? []), line];
  }
  return channels;
}

const FCFC = new Map<string, RecordControl>([
  ['', SINGLE_SPACE],
  ['\xa0', SINGLE_SPACE],
]);
for (const [space, code] of [...SPACE_CODES].entries()) FCFC.set(code, { before: { space } });
for (const [index, code] of [...CHANNEL_CODES].entries()) FCFC.set(code, { before: { channel: index + 1 } });

export function fcfcControl(code: string): RecordControl | undefined {
  return FCFC.get(code);
}

/** Three digits of a line to skip to, then one of the lines to space. Either may be blank. */
export function prtctlControl(code: string): RecordControl | undefined {
  const [, skip, space] = /^([ \d]{3})([ 0-3])$/.exec(code.padEnd(4)) ?? [];
  if (skip === undefined || Number.isNaN(Number(skip))) return undefined;
  if (Number(skip) > 0) return { before: { line: Number(skip) + Number(space) } };
  return space === ' ' ? SINGLE_SPACE : { before: { space: Number(space) } };
}

const PRINT_THEN_MOVE = 0b001;
const MOVE_AT_ONCE = 0b011;
const SKIP = 0x80;

/** A machine code is a channel command: the low three bits say whether to print, and the rest how to move. */
export function machineControl(byte: number): RecordControl | undefined {
  const [action, amount] = [byte & 0b111, (byte >> 3) & 0b1111];
  const isSkip = (byte & SKIP) !== 0;
  if (action !== PRINT_THEN_MOVE && action !== MOVE_AT_ONCE) return undefined;
  if (isSkip ? amount < 1 || amount > 12 : amount > 3) return undefined;
  return { after: isSkip ? { channel: amount } : { space: amount }, isImmediate: action === MOVE_AT_ONCE };
}

/** How many characters of each record are its control, by format. */
export const CONTROL_WIDTHS = { text: 0, fcfc: 1, prtctl: 4, machine: 1 } as const;
export type LineFormat = keyof typeof CONTROL_WIDTHS;
