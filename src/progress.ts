import { fit, printable } from '../engine/core/text.js';

/** Quick work shows nothing. */
const QUIET_AT_FIRST = 1000;
const CLEAR_LINE = '\r\x1b[K';

let isShown = false;

/** Calls `tell` at most five times a second. */
export function throttled(tell: (text: string) => void): (text: string) => void {
  let last = Number.NEGATIVE_INFINITY;
  return (text) => {
    if (performance.now() - last < 200) return;
    last = performance.now();
    tell(text);
  };
}

/** Says how far long work has come, on one line of standard error, if that is a terminal. */
export const showProgress = throttled((text) => {
  const { stderr } = process;
  if (!stderr.isTTY || performance.now() < QUIET_AT_FIRST) return;
  if (!isShown) process.once('exit', clearProgress);
  stderr.write(CLEAR_LINE + fit(printable(text), Math.max(1, stderr.columns - 1)).trimEnd());
  isShown = true;
});

export function clearProgress(): void {
  if (!isShown) return;
  process.off('exit', clearProgress);
  process.stderr.write(CLEAR_LINE);
  isShown = false;
}
