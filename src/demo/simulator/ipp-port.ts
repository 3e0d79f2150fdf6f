import { createServer, type IncomingMessage, type Server } from 'node:http';
import { ByteReader } from '../../../engine/core/byte-reader.js';
import { GROUP, JOB_STATE, OPERATION, PRINTER_STATE, STATUS } from '../../../engine/core/ipp/codes.js';
import { readIpp } from '../../../engine/core/ipp/decode.js';
import { encodeIpp } from '../../../engine/core/ipp/encode.js';
import {
  attribute,
  type Group,
  groupOf,
  type IppMessage,
  numberOf,
  PREAMBLE,
  stringOf,
} from '../../../engine/core/ipp/message.js';
import { type Fault, type Mechanism, MODEL, type SimulatedJob, TONER } from './mechanism.js';

const REASONS: Record<Fault, string> = {
  paper: 'media-empty',
  jam: 'media-jam',
  door: 'cover-open',
  offline: 'offline',
  toner: 'toner-empty',
};

/** None, a staple anywhere, and one at the top left. */
const FINISHINGS = [3, 4, 20];

interface IppJob extends SimulatedJob {
  request: IppMessage;
  state: number;
  impressions: number;
}

/** The IPP side of a simulated printer. One that drops the line forgets the job, as if it had been switched off. */
export class IppPort {
  formats = ['application/pdf', 'application/postscript', 'application/vnd.hp-pcl', 'text/plain'];
  nextJobId = 1;
  /** The statuses with which the next jobs are refused. */
  readonly refusals: number[] = [];
  readonly jobs = new Map<number, IppJob>();
  readonly server: Server = createServer((request, response) => {
    this.answer(request).then(
      (bytes) => response.writeHead(200, { 'content-type': 'application/ipp' }).end(bytes),
      () => response.destroy(),
    );
  });

  constructor(private readonly mechanism: Mechanism) {}

  private printerGroup(): Group {
    const { fault, isPrinting, pages } = this.mechanism;
    const running = isPrinting ? PRINTER_STATE.processing : PRINTER_STATE.idle;
    const attributes = {
      'printer-make-and-model': attribute.text(MODEL),
      'printer-state': attribute.enum(fault ? PRINTER_STATE.stopped : running),
      'printer-state-reasons': attribute.keyword(fault ? `${REASONS[fault]}-error` : 'none'),
      'printer-is-accepting-jobs': attribute.boolean(true),
      'printer-impressions-completed': attribute.integer(pages.length),
      'document-format-supported': attribute.mimeType(...this.formats),
      'finishings-supported': attribute.enum(...FINISHINGS),
      'output-bin-supported': attribute.keyword('face-down', 'stacker-1'),
      'marker-levels': attribute.integer(TONER),
    };
    return { tag: GROUP.printer, attributes };
  }

  private accept(request: IppMessage, data: Buffer): number {
    const id = this.nextJobId++;
    const name = stringOf(groupOf(request, GROUP.operation), 'job-name') ?? '';
    const job: IppJob = {
      name,
      data,
      request,
      state: JOB_STATE.processing,
      impressions: 0,
      onPage: () => job.impressions++,
    };
    this.jobs.set(id, job);
    void this.mechanism.print(job).then((result) => {
      job.state = result === 'printed' ? JOB_STATE.completed : JOB_STATE.canceled;
      if (result === 'dropped') this.jobs.delete(id);
    });
    return id;
  }

  private act(request: IppMessage, data: Buffer): [status: number, ...groups: Group[]] {
    if (request.code === OPERATION.getPrinterAttributes) return [STATUS.ok, this.printerGroup()];
    const isNew = request.code === OPERATION.printJob;
    const refusal = isNew ? this.refusals.shift() : undefined;
    if (refusal) return [refusal];
    const id = isNew ? this.accept(request, data) : (numberOf(groupOf(request, GROUP.operation), 'job-id') ?? 0);
    const job = this.jobs.get(id);
    if (!job) return [STATUS.notFound];
    if (request.code === OPERATION.cancelJob) this.mechanism.cancel(job);
    const attributes = {
      'job-id': attribute.integer(id),
      'job-name': attribute.name(job.name),
      'job-state': attribute.enum(job.state),
      'job-impressions-completed': attribute.integer(job.impressions),
    };
    return [STATUS.ok, { tag: GROUP.job, attributes }];
  }

  private async answer(incoming: IncomingMessage): Promise<Buffer> {
    const reader = new ByteReader(incoming);
    const request = await readIpp(reader);
    const chunks: Buffer[] = [];
    for await (const chunk of reader.upTo(Number.MAX_SAFE_INTEGER)) chunks.push(chunk);
    const [code, ...groups] = this.act(request, Buffer.concat(chunks));
    return encodeIpp({ ...request, code, groups: [{ tag: GROUP.operation, attributes: PREAMBLE }, ...groups] });
  }
}
