import { information } from '../core/messages.js';
import type { Wrapper } from './commands.js';
import { type Param, param } from './param.js';
import { formatNodes } from './syntax.js';
import type { ValueType } from './types/value-type.js';

const HINT = 'No effect here';

const anything: ValueType<string> = {
  shape: { kind: 'scalar', special: [], hint: HINT, length: 256 },
  parse: formatNodes,
  format: (source) => source,
};

/** A parameter that IBM i has and Greenbar has no use for. It takes any value, so that existing CL runs. */
export function noEffect(prompt: string, reason: string): Param<string | undefined> {
  return param(anything, { prompt, help: `It has no effect here: ${reason}.`, additional: true });
}

export function hasNoEffect({ type: { shape } }: Param<unknown>): boolean {
  return shape.kind === 'scalar' && shape.hint === HINT;
}

/** Stands around every command, and says which of its parameters were passed over. */
export const reportNoEffect: Wrapper = ({ command, args, context }, proceed) => {
  for (const [keyword, declared] of Object.entries(command.params)) {
    if (args[keyword] === undefined || !hasNoEffect(declared)) continue;
    context.say(information('GBR2402', `${keyword} has no effect here.`, { cause: declared.help }));
  }
  return proceed();
};
