import { explain } from '../../engine/core/explain.js';
import type { Message } from './types.js';

/** An escape message. `messages` are those that came before it. */
export class GreenbarError extends Error {
  override readonly name = 'GreenbarError';
  readonly id: string;
  override readonly cause: string;
  readonly remedy: string;

  constructor(
    { id, text, cause = '', remedy = '' }: Message,
    readonly messages: Message[] = [],
  ) {
    super(text);
    this.id = id;
    this.cause = cause;
    this.remedy = remedy;
  }
}

export function rethrow(error: unknown): never {
  throw error instanceof GreenbarError ? error : new GreenbarError(explain(error));
}
