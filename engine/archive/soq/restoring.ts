import { Definitions } from '../../cl/definitions/definitions.js';
import { Failure } from '../../core/messages.js';
import { formatQualified } from '../../core/names.js';
import type { PageSpan } from '../../spool/content/stored-pages.js';
import { type OutputQueue, outputQueues } from '../../spool/output-queues.js';
import { Spool } from '../../spool/spool.js';
import { describeFile } from '../../spool/spooled-file.js';
import type { CataloguedFile } from '../sets/catalog.js';
import { type FetchedFiles, fetchFiles } from '../sets/fetch-files.js';
import type { OpenedSet } from '../sets/opened-set.js';
import { queuedTwinOf, RestoreAuthority, type RestoreOptions, restoreFile } from '../sets/restore-files.js';
import { PassedOver, type Run } from './run.js';

/** What can be wrong with one file of a set while the others are sound: its bytes, or its pages. */
const FAULTS_OF_ONE_FILE = ['GBR3310', 'GBR3320'];

export interface Placement extends Pick<RestoreOptions, 'from' | 'status' | 'allowsDuplicate'> {
  /** Absent for each file's own. */
  queue?: OutputQueue;
}

function isThereAlready({ file }: CataloguedFile): PassedOver {
  return new PassedOver('GBR3762', `${describeFile(file)} is on a queue already.`, {
    cause: 'It was never deleted, or has been restored before.',
    remedy: 'ALWDUP(*YES) restores a second copy.',
  });
}

/** Puts files of one set back on queues, and reports on each. */
export class Restoring {
  constructor(
    private readonly set: OpenedSet,
    private readonly placement: Placement,
    private readonly run: Run,
  ) {}

  private queueFor(item: CataloguedFile, authority: RestoreAuthority): OutputQueue {
    const { site } = this.run.context;
    const { file } = item;
    const named = this.placement.queue;
    const queue = site.use(Definitions).find(outputQueues, named ?? file.queue);
    if (!queue) {
      throw new Failure('GBR3763', `Output queue ${formatQualified(named ?? file.queue)} not found.`, {
        cause:
          'It has been deleted, or the save is from another system. No other queue is chosen for you, since it might be open to other people.',
        remedy: 'Create it, or name a queue in TOOUTQ.',
      });
    }
    authority.require(item, queue, named !== undefined);
    const isQueued = site.use(Spool).find(file.id) ?? queuedTwinOf(site, file);
    if (isQueued && !this.placement.allowsDuplicate) throw isThereAlready(item);
    return queue;
  }

  /** Those for which `act` throws are reported, and the others are returned. */
  private each(
    items: readonly CataloguedFile[],
    act: (item: CataloguedFile, queue: OutputQueue) => void,
  ): Promise<CataloguedFile[]> {
    const { site, session } = this.run.context;
    return site.db.commit(() => {
      const authority = new RestoreAuthority(session);
      return items.filter((item) => {
        try {
          site.db.transaction(() => act(item, this.queueFor(item, authority)));
          return true;
        } catch (error) {
          if (!(error instanceof Failure)) throw error;
          this.run.leftOut(item.file, error, item.guardId);
          return false;
        }
      });
    });
  }

  /** Each file is judged before it is fetched, to spare the volume, and again as it is put back. */
  async restore(items: readonly CataloguedFile[]): Promise<void> {
    const wanted = await this.each(items, () => {});
    if (wanted.length > 0) await this.fetchAndPut(wanted);
  }

  private async fetchAndPut(items: readonly CataloguedFile[]): Promise<void> {
    const { site, session } = this.run.context;
    let fetched: FetchedFiles<CataloguedFile>;
    try {
      fetched = await fetchFiles(site, this.set, items);
    } catch (error) {
      if (!(error instanceof Failure) || !FAULTS_OF_ONE_FILE.includes(error.escape.id)) throw error;
      return this.rescue(items, error);
    }
    const put = (item: CataloguedFile, queue: OutputQueue): void => {
      const { library, name } = queue;
      const options = { ...this.placement, queue: { library, name }, by: session.user };
      const file = restoreFile(site, item, fetched.spans.get(item) as PageSpan, options);
      if (!file) throw isThereAlready(item);
      this.run.done(item.file, `File ${file.id} on ${formatQualified(queue)}, ${file.status}`, item.guardId);
    };
    await this.each(items, put).finally(fetched.release);
  }

  /** Halves the files until the damaged ones are found, so that one flipped byte costs one file. */
  private async rescue(items: readonly CataloguedFile[], fault: Failure): Promise<void> {
    const [first, second] = items;
    if (first && !second) return this.run.leftOut(first.file, fault, first.guardId);
    const half = Math.ceil(items.length / 2);
    await this.fetchAndPut(items.slice(0, half));
    await this.fetchAndPut(items.slice(half));
  }
}
