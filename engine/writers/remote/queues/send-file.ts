import { Definitions } from '../../../cl/definitions/definitions.js';
import type { Args } from '../../../cl/param.js';
import type { Site } from '../../../core/site.js';
import { type LPR_PARAMS, remoteHostOf } from '../../../spool/network-params.js';
import { printedRange } from '../../../spool/restart-page.js';
import type { SpooledFile } from '../../../spool/spooled-file.js';
import { languageOfModel } from '../../printers/profile.js';
import { printers } from '../../printers.js';
import { printData, printingOf } from '../../printing/print-data.js';
import { type LprJob, type LprResult, sendByLpr } from '../lpr-client.js';

export type LprTarget = Args<typeof LPR_PARAMS>;

/** @compat IBM i acts on these itself. XAUTOQ has no effect here, where the server is given minutes to answer. */
const OWN_OPTIONS = ['XAIX', 'XAUTOQ'];

const optionsOf = ({ DESTOPT }: LprTarget): string[] => (DESTOPT === '*NONE' ? [] : DESTOPT.split(' ').filter(Boolean));

export function sendsCopiesAsJobs(target: LprTarget): boolean {
  return optionsOf(target).some((word) => word.toUpperCase() === 'XAIX');
}

export function remoteQueueOf({ RMTPRTQ, DESTTYPE }: LprTarget): string {
  if (!RMTPRTQ.startsWith('*')) return RMTPRTQ;
  return DESTTYPE === '*OS400' ? 'QPRINT' : 'lp';
}

function languageOf({ TRANSFORM, MFRTYPMDL }: LprTarget): string {
  if (!TRANSFORM) return 'asis';
  return MFRTYPMDL === '*TEXT' ? 'prn' : languageOfModel(MFRTYPMDL);
}

export interface Sending extends Pick<LprJob, 'copies' | 'signal' | 'beforeData' | 'onAccepted'> {
  /** Where to begin, if not at the first page to print. */
  firstPage?: number;
  onPage?(page: number): void;
  warn(text: string): void;
}

/** Sends a spooled file as a remote queue or SNDTCPSPLF says. */
export function sendFile(site: Site, file: SpooledFile, target: LprTarget, sending: Sending): Promise<LprResult> {
  const { first, last } = printedRange(file);
  const { firstPage = first, signal, onPage, warn } = sending;
  // Pages are laid out as for a printer that has only its paper set.
  const attributes = { ...site.use(Definitions).defaultsOf(printers), PAPER: target.PAPER };
  const printing = printingOf(site, file, { library: '', name: '', owner: '', createdAt: 0, attributes });
  const data = printData(site, {
    file,
    language: languageOf(target),
    printing,
    first: firstPage,
    last,
    signal,
    onPage,
    warn,
  });
  return sendByLpr(site, {
    ...sending,
    host: remoteHostOf(target),
    port: target.PORT,
    queue: remoteQueueOf(target),
    user: file.owner,
    title: file.extras.title ?? file.name,
    copiesAs: sendsCopiesAsJobs(target) ? 'jobs' : 'lines',
    banner: target.SEPPAGE,
    options: optionsOf(target).filter((word) => !OWN_OPTIONS.includes(word.toUpperCase())),
    bytes: () => data.bytes(),
  });
}
