import { CODE, controlLength, FIRST_TEXT_BYTE, POSITION, settingOf } from './controls.js';
import { isKnownSetting } from './settings.js';

/** What a sample holds, if it is taken to be SCS. */
export interface ScsProfile {
  /** How many controls it has that other EBCDIC data would not hold. */
  controls: number;
  opensWithControl: boolean;
  /** The sample without the controls that have operands. */
  text: Buffer;
  /** The code page that an SCG control names. */
  codePage?: number;
}

const SET_CODE_PAGE = 'D1 01';
const ASCII_ESCAPE = 0x1b;
const POSITIONS: readonly number[] = Object.values(POSITION);

function isTelling(sample: Buffer, at: number, size: number): boolean {
  const code = sample[at];
  if (code === CODE.position) return POSITIONS.includes(sample[at + 1] ?? 0);
  if (code === CODE.asciiTransparent) return size > 2 && sample[at + 2] === ASCII_ESCAPE;
  return (
    code === CODE.setting &&
    (sample[at + 2] ?? 0xff) < FIRST_TEXT_BYTE / 2 &&
    isKnownSetting(sample.subarray(at, at + size))
  );
}

export function scsProfile(sample: Buffer): ScsProfile {
  const profile: ScsProfile = { controls: 0, opensWithControl: false, text: Buffer.allocUnsafe(sample.length) };
  const { text } = profile;
  let length = 0;
  for (let at = 0, end = sample.length; at < end; ) {
    const byte = sample[at] as number;
    const size = byte >= FIRST_TEXT_BYTE ? 1 : controlLength(sample, at);
    if (size === 1 && byte !== CODE.null) text[length++] = byte;
    const control = size > 1 && isTelling(sample, at, size) ? sample.subarray(at, at + size) : undefined;
    at += size;
    if (!control) continue;
    profile.controls++;
    // In ASCII a move down reads "4L".
    profile.opensWithControl ||= length === 0 && control[1] !== POSITION.down;
    if (byte === CODE.setting && control.length >= 8 && settingOf(control).name === SET_CODE_PAGE) {
      profile.codePage ??= control.readUInt16BE(6);
    }
  }
  return { ...profile, text: profile.text.subarray(0, length) };
}
