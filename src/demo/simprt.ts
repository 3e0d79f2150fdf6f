import { type Command, command } from '../../engine/cl/command.js';
import { param } from '../../engine/cl/param.js';
import * as type from '../../engine/cl/types.js';
import { completion, counted } from '../../engine/core/messages.js';
import type { SimulatedPrinter } from './simulator/printer.js';

const MISHAPS = {
  '*PAPER': 'paper',
  '*JAM': 'jam',
  '*DOOR': 'door',
  '*OFFLINE': 'offline',
  '*TONER': 'toner',
  '*DROP': 'drop',
} as const;

/** The command that stands in for hands on the printers of the demonstration. */
export function simulatorCommand(printers: Readonly<Record<string, SimulatedPrinter>>): Command {
  return command({
    name: 'SIMPRT',
    title: 'Touch Simulated Printer',
    help: 'Mends a simulated printer, or makes it fail. It exists only in greenbar demo.',
    params: {
      DEV: param(type.choice(...Object.keys(printers)), {
        prompt: 'Printer',
        help: 'A simulated printer.',
        required: true,
      }),
      ACTION: param(type.choice('*FIX', ...(Object.keys(MISHAPS) as (keyof typeof MISHAPS)[])), {
        prompt: 'What happens',
        help: '*FIX clears its fault. *PAPER runs it out of paper, and *DROP drops the line in the middle of a file.',
        default: '*FIX',
      }),
      AFTER: param(type.integer(0, 9999), {
        prompt: 'After pages',
        help: 'How many more pages print first.',
        default: '0',
      }),
    },
    positional: 3,
    run({ DEV, ACTION, AFTER }, { say }) {
      const { mechanism } = printers[DEV] as SimulatedPrinter;
      const mishap = ACTION === '*FIX' ? undefined : MISHAPS[ACTION];
      if (mishap && (mishap === 'drop' || AFTER > 0)) mechanism.failAfter(AFTER, mishap);
      else mechanism.setFault(mishap);
      say(completion('GBR2690', `Done. ${DEV} has ${counted(mechanism.pages.length, 'page')} in its tray.`));
    },
  });
}
