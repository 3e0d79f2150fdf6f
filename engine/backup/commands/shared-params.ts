import { assignKeywords, parseValue } from '../../cl/bind.js';
import type { Context } from '../../cl/command.js';
import { noEffect, reportNoEffect } from '../../cl/no-effect.js';
import { type Param, type Params, param } from '../../cl/param.js';
import { parseStatement } from '../../cl/syntax.js';
import * as type from '../../cl/types.js';

export type Values = Record<string, unknown>;

const NO_TAPE = 'a volume has no tapes to position';
const ALWAYS_ACTIVE = 'every save is of one moment, and nothing waits for it';
const NO_MEMBERS = 'there are no database files';

const EITHER_WAY = {
  VOL: noEffect('Volume identifier', NO_TAPE),
  SEQNBR: noEffect('Sequence number', NO_TAPE),
  ENDOPT: noEffect('End of media option', NO_TAPE),
  PVTAUT: noEffect('Private authorities', 'they are always saved and restored'),
};

export const UNUSED_IN_SAVES: Params = {
  ...EITHER_WAY,
  EXPDATE: noEffect('File expiration date', "BRMS's media policies expire saves"),
  TGTRLS: noEffect('Target release', 'a save is restored by its own release or a later one'),
  PRECHK: noEffect('Object pre-check', 'a save is always whole, or fails'),
  SAVACT: noEffect('Save active', ALWAYS_ACTIVE),
  SAVACTWAIT: noEffect('Save active wait time', ALWAYS_ACTIVE),
  SAVACTMSGQ: noEffect('Save active message queue', ALWAYS_ACTIVE),
  ACCPTH: noEffect('Save access paths', NO_MEMBERS),
  QDTA: noEffect('Queue data', 'data queues are always saved with their entries'),
  DTACPR: noEffect('Data compression', 'a save is always compressed'),
  COMPACT: noEffect('Data compaction', 'a save is always compressed'),
};

export const UNUSED_IN_RESTORES: Params = {
  ...EITHER_WAY,
  MBROPT: noEffect('Data base member option', NO_MEMBERS),
  ALWOBJDIF: noEffect('Allow object differences', 'your authority decides what may be replaced'),
  FRCOBJCVN: noEffect('Force object conversion', 'there are no programs to convert'),
};

export const SAVE = param(type.text(128, { hint: 'Name' }), {
  prompt: 'Save in a PKZIP archive',
  help: 'Such as SAVLIB01_WEEK12. The default is the last one that was added.',
  additional: true,
});

export const ADDLPARMS = param(type.orSpecial(type.text(5000, { keepsCase: true }), '*NONE'), {
  prompt: 'Additional parameters',
  help: "More parameters of the base command, as they would be typed, such as 'OMITLIB(TEST)'.",
  default: '*NONE',
  additional: true,
});

/** `args` with those of its ADDLPARMS, which may be any of `params`. */
export async function withAdditional(name: string, params: Params, args: Values, context: Context): Promise<Values> {
  if (typeof args.ADDLPARMS !== 'string' || args.ADDLPARMS === '*NONE') return args;
  const written = assignKeywords({ name, params, positional: 0 }, parseStatement(`${name} ${args.ADDLPARMS}`));
  const more: Values = {};
  for (const [keyword, nodes] of written) more[keyword] = parseValue(keyword, params[keyword] as Param<unknown>, nodes);
  await reportUnused(params, more, context);
  return { ...args, ...more };
}

/** For parameters that did not come by way of `Commands`. */
export async function reportUnused(params: Params, args: Values, context: Context): Promise<void> {
  const command = { name: '', title: '', help: '', params, run() {} };
  await reportNoEffect({ command, args, text: '', context }, async () => {});
}

/** A command's own required parameters, then those of its place, then the rest. */
export function inOrder(own: Params, positional: number, place: Params, rest: Params): Params {
  return { ...Object.fromEntries(Object.entries(own).slice(0, positional)), ...place, ...own, ...rest };
}
