import { command } from '../../cl/command.js';
import { OPERATOR } from '../online/authority.js';
import { ARCID } from '../online/criteria.js';
import { archive } from './archive-run.js';
import { failingAsSpo1000, OPTICAL, TAPE } from './kinds.js';
import { ONLINE_SELECTION, onlineSource } from './online-source.js';
import { OUTQ, PERIOD_PARAMS, QUEUE_SELECTION, queueSource } from './queue-source.js';
import { MEMBER_PARAMS, OPTICAL_PARAMS, opticalTarget, TAPE_PARAMS, tapeTarget, targetOrMember } from './targets.js';

const FINDABLE = 'Searches still find them, and viewing or reprinting one recalls it.';

export const ARCOUTQ = command({
  name: 'ARCOUTQ',
  title: 'Archive an Outq',
  help: `Writes the files of a queue to a volume or an ARCFILE, and lists them in the archive catalog. ${FINDABLE}`,
  needs: OPERATOR,
  params: { OUTQ, ...TAPE_PARAMS, ...PERIOD_PARAMS, ...MEMBER_PARAMS, ...QUEUE_SELECTION },
  positional: 3,
  run: (args, context) =>
    failingAsSpo1000(async () => {
      const source = queueSource(args, 'ARCOUTQ', context);
      const target = await targetOrMember(args.DEV, args, context.session, tapeTarget);
      await archive(TAPE, source, target, context);
    }),
});

export const OPTOUTQ = command({
  name: 'OPTOUTQ',
  title: 'Archive an Outq to Optical',
  help: `Writes the files of a queue to a folder of a volume or to an ARCFILE, and lists them in the optical catalog. ${FINDABLE}`,
  needs: OPERATOR,
  params: { OUTQ, ...OPTICAL_PARAMS, ...PERIOD_PARAMS, ...MEMBER_PARAMS, ...QUEUE_SELECTION },
  positional: 3,
  run: (args, context) =>
    failingAsSpo1000(async () => {
      const source = queueSource(args, 'OPTOUTQ', context);
      const target = await targetOrMember(args.VOL, args, context.session, opticalTarget);
      await archive(OPTICAL, source, target, context);
    }),
});

export const ARCOLE = command({
  name: 'ARCOLE',
  title: 'Archive Online Entries',
  help: `Moves the online entries whose periods have ended to a volume or an ARCFILE, and lists them in the archive catalog. ${FINDABLE}`,
  needs: OPERATOR,
  params: { ARCID, ...TAPE_PARAMS, ...MEMBER_PARAMS, ...ONLINE_SELECTION },
  positional: 3,
  run: (args, context) =>
    failingAsSpo1000(async () => {
      const source = onlineSource(args, 'ARCOLE', context);
      const target = await targetOrMember(args.DEV, args, context.session, tapeTarget);
      await archive(TAPE, source, target, context);
    }),
});

export const OPTOLE = command({
  name: 'OPTOLE',
  title: 'Archive Online Entries to Optical',
  help: `Moves the online entries whose periods have ended to a folder of a volume or to an ARCFILE, and lists them in the optical catalog. ${FINDABLE}`,
  needs: OPERATOR,
  params: { ARCID, ...OPTICAL_PARAMS, ...MEMBER_PARAMS, ...ONLINE_SELECTION },
  positional: 3,
  run: (args, context) =>
    failingAsSpo1000(async () => {
      const source = onlineSource(args, 'OPTOLE', context);
      const target = await targetOrMember(args.VOL, args, context.session, opticalTarget);
      await archive(OPTICAL, source, target, context);
    }),
});
