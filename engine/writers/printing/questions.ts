// @compat The inquiries of IBM i's writers, with their replies. The first reply is the default, and is the safe one.
import { warning } from '../../core/messages.js';
import { formatJob } from '../../core/names.js';
import { describeFile, type SpooledFile } from '../../spool/spooled-file.js';
import type { Outcome } from '../route.js';

export const LOAD_FORMS = 'CPA3394';
export const CHECK_ALIGNMENT = 'CPA4002';
export const NEXT_JOB = 'GBR2621';

export function loadForms(file: SpooledFile, device: string, loaded: string): Outcome {
  const message = warning(LOAD_FORMS, `Load form type '${file.formType}' on printer ${device}. (G B I H R C)`, {
    cause: `${describeFile(file)} needs it, and the printer has ${loaded} loaded.`,
    remedy:
      'Reply G when it is loaded, or B to skip the alignment check too. I prints on what is loaded, H holds the ' +
      'file, R looks through the queue again, and C ends the writer.',
  });
  return {
    kind: 'question',
    message,
    replies: { H: 'hold', G: 'proceed', B: 'proceed', I: 'proceed', R: 'requeue', C: 'end' },
  };
}

export function checkAlignment(file: SpooledFile, device: string): Outcome {
  const message = warning(CHECK_ALIGNMENT, `Verify alignment on printer ${device}. (I C G N R)`, {
    cause: `${describeFile(file)} is next. Its first line has been printed, unless it is ready-made printer data.`,
    remedy:
      'Reply I to go on with the next line, or G to start again on the next form. N prints the line on the next ' +
      'form and asks again, and R on this form. C holds the file. A page printer takes a new sheet for each.',
  });
  return { kind: 'question', message, replies: { C: 'hold', I: 'proceed', G: 'proceed', N: 'proceed', R: 'proceed' } };
}

export function nextJob(file: SpooledFile, device: string): Outcome {
  const message = warning(NEXT_JOB, `Job ${formatJob(file.job)} is next on ${device}. (G H C)`, {
    cause: 'Its output queue has JOBSEP(*MSG).',
    remedy: "Take the last job's output away, and reply G. H holds the file, and C ends the writer.",
  });
  return { kind: 'question', message, replies: { H: 'hold', G: 'proceed', C: 'end' } };
}
