import type { Message } from '../../engine/core/messages.js';
import type { HelpTopic } from '../display/canvas.js';

/** In a paragraph of help, a tab parts a term from what is said about it. */
export const KEYBOARD_HELP: HelpTopic = {
  title: 'Keyboard',
  paragraphs: [
    'Tab, Shift+Tab\tNext field, previous field. The arrows go anywhere.',
    'Page Down, Up\tNext page, previous page. Also Ctrl+F and Ctrl+B.',
    'Home, End\tStart of the field, end of its text.',
    'Insert\tSwitches between typing over and inserting.',
    'Ctrl+K\tErases to the end of the field. Also Shift+End.',
    'Ctrl+U\tErases the whole field.',
    'F13 to F24\tShift with F1 to F12, on most terminals.',
    'Esc, then a key\tAny function key: 1 to 0, - and = are F1 to F12, and q w e r t y u i o p a s are F13 to F24.',
    'Ctrl+C\tCancels long work. At other times it is F3.',
    'Ctrl+Z\tSends long work to batch.',
    'Ctrl+P\tThe Print key: makes a spooled file of the screen.',
    'Ctrl+L\tDraws the screen again.',
  ],
};

export function messageTopic({ id, text, cause, remedy }: Message): HelpTopic {
  const paragraphs = [text, cause && `Cause\t${cause}`, remedy && `What to do\t${remedy}`];
  return {
    title: `Message ${id}`,
    paragraphs: paragraphs.filter((paragraph): paragraph is string => Boolean(paragraph)),
  };
}
