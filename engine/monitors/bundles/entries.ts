import { Definitions } from '../../cl/definitions/definitions.js';
import type { Session } from '../../cl/session.js';
import { Topic } from '../../core/events.js';
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { CurrentJob } from '../../jobs/current-job.js';
import { Readings } from '../../spool/content/readings.js';
import { readingOf } from '../../spool/content/stored-pages.js';
import { Trail } from '../../spool/desk/trail.js';
import { requireClosed } from '../../spool/open-files/instalments.js';
import { requirePages } from '../../spool/report/report-view.js';
import { Spool } from '../../spool/spool.js';
import { describeFile, type SpooledFile } from '../../spool/spooled-file.js';
import { substituteFor } from '../../spool/substitution.js';
import { requireTrusted } from '../../spool/trusted-specs.js';
import { type Bundle, bundles } from './bundles.js';

/** A report that waits in a bundle. It holds its pages itself, so the spooled file may go. */
export interface BundleEntry {
  id: number;
  bundle: string;
  recipient: string;
  fileId: number;
  name: string;
  owner: string;
  title: string;
  createdAt: number;
  readingId: number;
  firstPage: number;
  pages: number;
}

export const ENTRY_FIELDS = `id, bundle, recipient, file_id AS fileId, name, owner, title, created_at AS createdAt,
  reading_id AS readingId, first_page AS firstPage, pages`;

export class BundleEntries {
  readonly changed = new Topic();

  constructor(private readonly site: Site) {}

  select(where: string, ...values: (string | number)[]): BundleEntry[] {
    return this.site.db.all<BundleEntry>(
      `SELECT ${ENTRY_FIELDS} FROM bundle_entries WHERE ${where} ORDER BY id`,
      ...values,
    );
  }

  recipientsOf(bundle: string): string[] {
    const sql = 'SELECT DISTINCT recipient FROM bundle_entries WHERE bundle = ? ORDER BY recipient';
    return this.site.db.all<{ recipient: string }>(sql, bundle).map(({ recipient }) => recipient);
  }

  /** Call it, and `remove`, inside a transaction. */
  add(bundle: string, recipient: string, { id, name, owner, extras, createdAt, span }: SpooledFile): void {
    const pages = { reading_id: span.readingId, first_page: span.first, pages: span.count };
    const report = { file_id: id, name, owner, title: extras.title ?? name, created_at: createdAt };
    this.site.db.insert('bundle_entries', { bundle, recipient, ...report, ...pages });
    this.site.use(Readings).retain(span.readingId);
    this.site.db.afterCommit(() => this.changed.announce());
  }

  remove({ id, readingId }: BundleEntry): void {
    if (this.site.db.run('DELETE FROM bundle_entries WHERE id = ?', id) === 0) {
      throw new Failure('GBR3251', 'The bundle changed while it was being released.', {
        cause: 'Someone else released it, or removed a report from it.',
        remedy: 'Release it again.',
      });
    }
    this.site.use(Readings).release(readingId);
    this.site.db.afterCommit(() => this.changed.announce());
  }
}

/** Throws unless the bundle exists and the user may put reports in it, list them and release them. */
export function usableBundle(session: Session, name: string): Bundle {
  const bundle = session.site.use(Definitions).require(bundles, name);
  bundles.authorize('change', session, bundle);
  return bundle;
}

function unfit(file: SpooledFile, fault: string, remedy: string): Failure {
  return new Failure('GBR3252', `${describeFile(file)} ${fault}.`, {
    cause: 'It was not added to the bundle.',
    remedy,
  });
}

/** Returns its recipient. `commit` runs in the same transaction. The caller checks authority to the file. */
export async function addToBundle(
  session: Session,
  name: string,
  file: SpooledFile,
  commit?: () => void,
): Promise<string> {
  const { site } = session;
  const bundle = usableBundle(session, name);
  const { RECIPIENT } = bundle.attributes;
  requireTrusted(session, file, [bundle]);
  requirePages(file);
  requireClosed(file);
  if (readingOf(site.db, file.span.readingId).options.format === 'pdf') {
    throw unfit(file, 'is a PDF, of which a bundle would keep only the text', 'Print it or mail it by itself.');
  }
  const recipient = (await substituteFor(site, file, RECIPIENT, 'text', session.use(CurrentJob).now())).trim();
  if (recipient === '') throw unfit(file, `has nothing for ${RECIPIENT}`, `Correct the RECIPIENT of bundle ${name}.`);
  site.db.transaction(() => {
    site.use(BundleEntries).add(name, recipient, site.use(Spool).require(file.id));
    site.use(Trail).add(file.id, session.user, 'bundled', `In ${name}`);
    commit?.();
  });
  return recipient;
}
