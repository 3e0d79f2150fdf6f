import type { Params } from '../../cl/param.js';
import type { Site } from '../../core/site.js';
import type { Action, Step } from './action.js';
import { bundling } from './bundle.js';
import { changing } from './change.js';
import { converting } from './convert.js';
import { copying } from './copy.js';
import { disposing } from './dispose.js';
import { bursting, mailing } from './mail.js';
import { keepingOnline } from './online.js';
import { calling } from './program.js';

/** In the order in which they are done. The last takes the file away. */
const ACTIONS: readonly Action[] = [
  changing,
  copying,
  converting,
  mailing,
  bursting,
  bundling,
  keepingOnline,
  calling,
  disposing,
];

type Values = Record<string, unknown>;

/** TOOUTQ is prompted first, as the one that nearly every monitor has. */
export const ACTION_ATTRIBUTES: Params = Object.assign(
  {},
  disposing.attributes,
  ...ACTIONS.map(({ attributes }) => attributes),
);

export function checkActions(values: Values, site: Site): void {
  for (const each of ACTIONS) each.check?.(values, site);
}

export function stepsOf(values: Values, site: Site): Step[] {
  return ACTIONS.flatMap((each) => each.steps(values, site));
}
