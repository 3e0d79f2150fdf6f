import type { Context } from '../../cl/command.js';
import { explain } from '../../core/explain.js';
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { emailSpecNamed } from '../../mail/reports/email-specs.js';
import { mailFile } from '../../mail/reports/mail-file.js';
import { Trail } from '../../spool/desk/trail.js';
import { Spool } from '../../spool/spool.js';
import { describeFile, type SpooledFile } from '../../spool/spooled-file.js';
import { deriveFile, settleFate } from '../derived-files.js';
import { HeldFiles } from '../held-files.js';
import { requireAddTo } from '../queue-use.js';
import type { BurstSpec } from './burst-specs.js';
import { keyless, type PlannedPart, plannedParts } from './plan.js';

export interface BurstResult {
  parts: number;
  held: number;
  /** Pages that an interrupted burst had dealt with already. */
  pagesDoneBefore: number;
}

/** The ids of the reports that are being burst at this moment. */
class RunningBursts {
  readonly ids = new Set<number>();
}

/** One burst of one report. Its place is stored with each part, so that after a crash it goes on where it was. */
export class Burst {
  private readonly site: Site;

  constructor(
    private readonly context: Context,
    private readonly file: SpooledFile,
    private readonly spec: BurstSpec,
  ) {
    this.site = context.site;
  }

  /** `commit` runs in the transaction that ends the burst. The caller checks authority to the report. */
  async run(commit?: () => void): Promise<BurstResult> {
    const { ids } = this.site.use(RunningBursts);
    if (ids.has(this.file.id)) {
      throw new Failure('GBR3212', `${describeFile(this.file)} is being burst already.`, {
        cause: 'A second burst would mail every part twice.',
        remedy: 'Wait until the first has ended.',
      });
    }
    ids.add(this.file.id);
    return this.deliverAll(commit).finally(() => ids.delete(this.file.id));
  }

  private async deliverAll(commit?: () => void): Promise<BurstResult> {
    const { site, file, spec, context } = this;
    const { OUTQ } = spec.attributes;
    requireAddTo(context.session, OUTQ === '*SPLF' ? file.queue : OUTQ);
    const sql = 'SELECT pages_done AS pages, part_under_way AS part FROM bursts WHERE file_id = ? AND spec = ?';
    const earlier = site.db.get<{ pages: number; part: number | null }>(sql, file.id, spec.name);
    const result = { parts: 0, held: 0, pagesDoneBefore: earlier?.pages ?? 0 };
    let unfinished = earlier?.part ?? undefined;
    for await (const planned of plannedParts(context, file, spec, result.pagesDoneBefore)) {
      if (!(await this.deliver(planned, unfinished))) result.held++;
      unfinished = undefined;
      result.parts++;
    }
    site.db.transaction(() => {
      site.db.run('DELETE FROM bursts WHERE file_id = ? AND spec = ?', file.id, spec.name);
      site
        .use(Trail)
        .add(file.id, context.session.user, 'burst', `By ${spec.name}: ${result.parts} parts, ${result.held} held`);
      commit?.();
    });
    return result;
  }

  private note(pagesDone: number, partUnderWay: number | null): void {
    this.site.db.run('REPLACE INTO bursts VALUES (?, ?, ?, ?)', this.file.id, this.spec.name, pagesDone, partUnderWay);
  }

  private remedyFor({ id }: SpooledFile): string {
    const { EMLSPEC } = this.spec.attributes;
    return EMLSPEC === '*NONE' ? '' : `EMLSPLE ID(${id}) EMLSPEC(${EMLSPEC}) mails it, to TO if that is given.`;
  }

  /** A part is held until it has been mailed, so that whatever goes wrong leaves it there for the operator. */
  private create({ draft, firstPage }: PlannedPart): Promise<SpooledFile> {
    return this.site.db.commit(() => {
      const part = deriveFile(this.context.session, draft, true);
      this.site.use(HeldFiles).expect(part, this.remedyFor(part));
      this.note(firstPage - 1, part.id);
      return part;
    });
  }

  /** Returns false if the part is held. */
  private async deliver(planned: PlannedPart, unfinished: number | undefined): Promise<boolean> {
    const { site, context } = this;
    const { user } = context.session;
    const held = site.use(HeldFiles);
    const passed = (): void => this.note(planned.firstPage - 1 + planned.part.span.count, null);
    // An operator may have dealt with the part that an earlier run left.
    if (unfinished !== undefined && !held.has(unfinished)) {
      passed();
      return true;
    }
    const { EMLSPEC, PARTSTS } = this.spec.attributes;
    const options = emailSpecNamed(site, EMLSPEC);
    const file = unfinished === undefined ? await this.create(planned) : site.use(Spool).require(unfinished);
    const commit = (): void => {
      held.forget(file.id);
      settleFate(site, file, PARTSTS !== '*AUTO' ? PARTSTS : options ? '*SAV' : '*RDY', user);
      passed();
    };
    try {
      if (planned.part.key === '') throw keyless();
      if (options) await mailFile(context, { file, options, facts: planned.part, commit });
      else site.db.transaction(commit);
      return true;
    } catch (error) {
      if (site.stopping.aborted) throw error;
      // What is no fault of this part's ends the burst, which starts with this part if it is run again.
      const endsBurst = context.signal.aborted || !(error instanceof Failure);
      const { text, cause, remedy } = explain(error);
      site.db.transaction(() => {
        const now = site.use(Spool).find(file.id);
        if (now) held.hold(now, user, { text, cause, remedy: `${remedy} ${this.remedyFor(file)}`.trim() });
        if (!endsBurst) passed();
      });
      if (endsBurst) throw error;
      return false;
    }
  }
}
