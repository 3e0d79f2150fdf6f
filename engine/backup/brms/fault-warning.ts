import { type Message, warning } from '../../core/messages.js';

/** Says what a fault has led to, and keeps its cause and remedy. */
export function faultWarning(id: string, consequence: string, { text, cause, remedy }: Message): Message {
  return warning(id, `${consequence} ${text}`, { cause, remedy });
}
