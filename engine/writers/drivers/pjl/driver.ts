import type { Socket } from 'node:net';
import type { Cancel } from '../../../core/clock.js';
import { Failure } from '../../../core/messages.js';
import { isTwoSided, type Printing } from '../../../render/impose/settings.js';
import { brokeOff, closing, connectTo, RAW_PORT, unreachable, write } from '../connection.js';
import type { Delivery, Driver, Outcome, PrintData } from '../driver.js';
import { askByPjl } from './inspect.js';
import { conditionOf, onReplies, pjl, type Reply, UEL } from './replies.js';

/** How long a printer that reports no fault may say nothing, and take nothing. */
const SILENCE = 10 * 60_000;
const LANGUAGES: Record<string, string> = { pcl: 'PCL', prn: 'PCL', ps: 'POSTSCRIPT', pdf: 'PDF' };

function paperSettings(printing: Printing): string[] {
  const { duplex, drawer } = printing;
  const settings = duplex ? [`SET DUPLEX=${isTwoSided(printing) ? 'ON' : 'OFF'}`] : [];
  if (isTwoSided(printing)) settings.push(`SET BINDING=${duplex === 'short-edge' ? 'SHORTEDGE' : 'LONGEDGE'}`);
  if (drawer) settings.push(`SET MEDIASOURCE=${drawer === 'envelope' ? 'ENVELOPEFEEDER' : `TRAY${drawer}`}`);
  return settings;
}

function header({ jobName, printing }: Delivery, { language, skip }: PrintData, start: Uint8Array): string {
  const hasOwnHeader = /^(\x1bE)?(\x1b%-12345X|@PJL)/.test(Buffer.from(start.subarray(0, 16)).toString('latin1'));
  const entered = hasOwnHeader ? undefined : LANGUAGES[language];
  return (
    UEL +
    pjl('USTATUS JOB=ON', 'USTATUS PAGE=ON', 'USTATUS DEVICE=ON', 'INFO STATUS') +
    pjl(`JOB NAME="${jobName}"${skip > 0 ? ` START=${skip + 1}` : ''}`, ...paperSettings(printing)) +
    (entered ? pjl(`ENTER LANGUAGE=${entered}`) : '')
  );
}

/** Follows one job through what the printer says of it. */
class TrackedJob {
  private hasSent = false;
  /** Pages that are reported before the start of this job belong to an earlier one. */
  private hasStarted = false;
  private isStalled = false;
  private ending: Outcome | undefined;
  private cancelTimer: Cancel = () => {};

  constructor(
    private readonly socket: Socket,
    private readonly delivery: Delivery,
    private readonly data: PrintData,
  ) {}

  private noteLife(): void {
    this.cancelTimer();
    if (this.isStalled || this.socket.destroyed) return;
    this.cancelTimer = this.delivery.site.clock.after(SILENCE, () => {
      const heard = this.hasStarted ? 'did not report the end of the job' : 'does not answer PJL (TSTPRT checks that)';
      this.finish({ kind: 'uncertain', reason: `The printer ${heard}.` });
    });
  }

  private finish(outcome: Outcome): void {
    this.ending ??= outcome;
    this.socket.end(UEL + pjl('USTATUSOFF') + UEL, () => this.socket.destroy());
    if (outcome.kind !== 'printed') this.socket.destroy();
  }

  private endOf({ values }: Reply): Outcome {
    if (/CANCEL/i.test(values.RESULT ?? '')) return { kind: 'rejected', reason: 'It was cancelled at the printer.' };
    const { sides = 0 } = this.data;
    // Some printers count sheets.
    const least = isTwoSided(this.delivery.printing) ? Math.ceil(sides / 2) : sides;
    if (!(Number(values.PAGES) < least)) return { kind: 'printed' };
    return { kind: 'uncertain', reason: `The printer ended the job after ${values.PAGES} of ${sides} pages.` };
  }

  private hear(reply: Reply): void {
    const { topic, words, values } = reply;
    const isOurs = (values.NAME ?? this.delivery.jobName) === this.delivery.jobName;
    if (topic === 'USTATUS JOB' && isOurs) {
      if (words.includes('START')) this.hasStarted = true;
      const isEnd = words.includes('END') && (this.hasStarted || 'NAME' in values);
      if (words.includes('CANCELED')) this.finish(this.endOf({ ...reply, values: { RESULT: 'CANCELED' } }));
      else if (isEnd) this.finish(this.endOf(reply));
    } else if (topic === 'USTATUS PAGE' && this.hasStarted && Number(words[0]) > this.data.skip) {
      this.delivery.confirm(Math.floor(Number(words[0])) - this.data.skip);
    } else if (values.CODE !== undefined) {
      const { fault } = conditionOf(reply);
      this.isStalled = fault !== undefined;
      this.delivery.stalled(fault);
    }
    this.noteLife();
  }

  private async send(): Promise<void> {
    const { socket, delivery } = this;
    for await (const piece of this.data.bytes()) {
      if (!this.hasSent) {
        if (!socket.writable) throw new Error('it closed the connection');
        delivery.handOver('');
        this.hasSent = true;
        socket.write(header(delivery, this.data, piece));
      }
      this.noteLife();
      await write(socket, piece);
    }
    await write(socket, UEL + pjl(`EOJ NAME="${delivery.jobName}"`) + UEL);
    if (!this.ending) delivery.allSent();
  }

  async run(): Promise<Outcome> {
    const { socket, delivery } = this;
    const closed = closing(socket);
    onReplies(socket, (reply) => {
      try {
        this.hear(reply);
      } catch (error) {
        socket.destroy(error as Error);
      }
    });
    const failure = await this.send().then(
      () => closed,
      (error: unknown) => error,
    );
    socket.destroy();
    this.cancelTimer();
    if (this.ending) return this.ending;
    const error = failure ?? new Error('the printer closed the connection');
    if (!this.hasSent)
      return error instanceof Failure ? { kind: 'rejected', reason: error.message } : unreachable(delivery.uri, error);
    const canResume = this.hasStarted && !(error instanceof Failure);
    return { kind: canResume ? 'interrupted' : 'uncertain', reason: brokeOff(delivery.uri, error) };
  }
}

/** A raw port that speaks PJL, and so confirms each page, the end of the job and every fault. */
export const pjlDriver: Driver = {
  name: 'PJL',
  canSkip: true,
  setsPaper: true,

  async print(delivery) {
    const data = delivery.data();
    return connectTo(delivery, RAW_PORT).then(
      (socket) => new TrackedJob(socket, delivery, data).run(),
      (error: unknown) => unreachable(delivery.uri, error),
    );
  },

  inspect: async (destination) =>
    (await askByPjl(destination)) ?? { state: 'unknown', faults: [], warnings: ['no answer to PJL'] },
};
