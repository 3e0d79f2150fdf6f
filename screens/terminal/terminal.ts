import type { Readable, Writable } from 'node:stream';
import type { Topic } from '../../engine/core/events.js';

export interface Size {
  columns: number;
  rows: number;
}

/** A terminal in raw mode, at the far end of an SSH channel or of the local socket. */
export interface Terminal {
  input: Readable;
  output: Writable;
  size: Size;
  resized: Topic<Size>;
  hasColour: boolean;
}

/** Thrown out of whatever screen is showing when the user signs off or the terminal goes away. */
export class SessionEnded extends Error {}
