import type { Cancel } from './clock.js';

/** Resolves at the next announcement, or when `signal` is aborted. It never rejects. */
export function nextAnnouncement(topic: { listen(listener: () => void): Cancel }, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) return resolve();
    const wake = (): void => {
      stop();
      signal.removeEventListener('abort', wake);
      resolve();
    };
    const stop = topic.listen(wake);
    signal.addEventListener('abort', wake);
  });
}
