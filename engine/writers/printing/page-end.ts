// OPTION(*PAGEEND). The renderer may be on another thread, so it is asked to stop, and answers, in shared memory.
import { STOP } from '../../render/impose/pages-to-print.js';
import type { Printing } from '../../render/impose/settings.js';
import type { PrintData } from '../drivers/driver.js';
import { pagesPerSideIn } from './print-data.js';

export function stopFlagFor(pageEnd: AbortSignal): Int32Array {
  const stop = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
  const ask = (): void => void Atomics.store(stop, STOP.isAsked, 1);
  if (pageEnd.aborted) ask();
  else pageEnd.addEventListener('abort', ask);
  return stop;
}

type OnCut = (pages: number) => void;

async function* bytesUntilCut(made: PrintData, { stop }: Printing, onCut: OnCut): AsyncGenerator<Uint8Array> {
  let isCut = false;
  for await (const piece of made.bytes()) {
    const pages = stop ? Atomics.load(stop, STOP.pagesGiven) : 0;
    if (pages > 0 && !isCut) {
      isCut = true;
      onCut(pages);
    }
    if (piece.length > 0) yield piece;
  }
}

/** The same data, which says how many pages it has if it ends early. It says so before its last bytes go out. */
export function noticingPageEnd(made: PrintData, printing: Printing, onCut: OnCut): PrintData {
  const cut = (pages: number): void => {
    data.sides = Math.ceil(pages / pagesPerSideIn(made, printing));
    onCut(pages);
  };
  const data = { ...made, bytes: () => bytesUntilCut(made, printing, cut) };
  return data;
}
