// What a printer does with the sheets once they are printed.
import { type Args, param } from '../cl/param.js';
import * as type from '../cl/types.js';
import type { Finishing } from '../render/impose/settings.js';

const additional = true;
const BY_IPP = '*DEVD leaves the place to the printer. It needs an IPP printer that has a stapler.';

export const FINISHING_PARAMS = {
  OUTBIN: param(type.orSpecial(type.integer(1, 255), '*DEVD'), {
    prompt: 'Output bin',
    help: 'The bin that the sheets go to, on a PCL or IPP printer. *DEVD leaves it to the printer.',
    default: '*DEVD',
    additional,
  }),
  CORNERSTPL: param(type.choice('*NONE', '*DEVD', '*TOPLEFT', '*TOPRIGHT', '*BOTLEFT', '*BOTRIGHT'), {
    prompt: 'Corner staple',
    help: `One staple in that corner of each copy. ${BY_IPP}`,
    default: '*NONE',
    additional,
  }),
  EDGESTITCH: param(type.choice('*NONE', '*DEVD', '*LEFT', '*TOP', '*RIGHT', '*BOT'), {
    prompt: 'Edge stitch',
    help: `Staples along that edge. ${BY_IPP}`,
    default: '*NONE',
    additional,
  }),
  SADLSTITCH: param(type.choice('*NONE', '*DEVD'), {
    prompt: 'Saddle stitch',
    help: `Staples along the middle of the sheets. ${BY_IPP}`,
    default: '*NONE',
    additional,
  }),
};

type FinishingArgs = Args<typeof FINISHING_PARAMS>;

/** For those parameters that are given. A default becomes `undefined`, which clears what was there. */
export function finishingOf({ OUTBIN, CORNERSTPL, EDGESTITCH, SADLSTITCH }: Partial<FinishingArgs>): Finishing {
  const finishing: Finishing = {};
  if (OUTBIN) finishing.outputBin = OUTBIN === '*DEVD' ? undefined : OUTBIN;
  if (CORNERSTPL) finishing.cornerStaple = CORNERSTPL === '*NONE' ? undefined : CORNERSTPL;
  if (EDGESTITCH) finishing.edgeStitch = EDGESTITCH === '*NONE' ? undefined : EDGESTITCH;
  if (SADLSTITCH) finishing.saddleStitch = SADLSTITCH === '*DEVD' || undefined;
  return finishing;
}

export function finishingArgsOf({ outputBin, cornerStaple, edgeStitch, saddleStitch }: Finishing): FinishingArgs {
  return {
    OUTBIN: outputBin ?? '*DEVD',
    CORNERSTPL: cornerStaple ?? '*NONE',
    EDGESTITCH: edgeStitch ?? '*NONE',
    SADLSTITCH: saddleStitch ? '*DEVD' : '*NONE',
  };
}
