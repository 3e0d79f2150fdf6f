import type { Message } from '../engine/core/messages.js';
import { printable, printableJson } from '../engine/core/text.js';
import { clearProgress, showProgress } from './progress.js';

/** Where the result of a request goes. `out` resolves when more may be written. */
export interface Output {
  out(text: string): Promise<void>;
  err(text: string): void;
  /** Says how far long work has come, where someone is watching. */
  progress?(text: string): void;
}

export function formatMessage({ id, kind, text, cause, remedy }: Message): string {
  const advice = kind === 'escape' ? [cause, remedy].filter(Boolean).join(' ') : '';
  return `${id}: ${printable(text)}\n${advice ? `  ${printable(advice)}\n` : ''}`;
}

/** The escape message comes first, and then whatever was said before it. */
export function failedJson(message: Message, earlier: readonly Message[] = []): string {
  return `${printableJson({ ok: false, messages: [message, ...earlier], rows: [] })}\n`;
}

/** Resolves when the stream has taken the data, or has closed. */
export function written(stream: NodeJS.WritableStream, data: string | Uint8Array): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      stream.off('close', done);
      resolve();
    };
    stream.once('close', done);
    stream.write(data, done);
  });
}

export const standardOutput: Output = {
  out(text) {
    clearProgress();
    return written(process.stdout, text);
  },
  err(text) {
    clearProgress();
    process.stderr.write(text);
  },
  progress: showProgress,
};
