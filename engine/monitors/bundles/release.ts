import type { Context } from '../../cl/command.js';
import { explain } from '../../core/explain.js';
import { Workers } from '../../core/workers/pool.js';
import { CurrentJob } from '../../jobs/current-job.js';
import { emailSpecNamed } from '../../mail/reports/email-specs.js';
import { mailFile } from '../../mail/reports/mail-file.js';
import { Readings } from '../../spool/content/readings.js';
import { upload } from '../../spool/content/upload.js';
import { Trail } from '../../spool/desk/trail.js';
import { Spool } from '../../spool/spool.js';
import type { SpooledFile } from '../../spool/spooled-file.js';
import { substituteFor } from '../../spool/substitution.js';
import { ASSEMBLED } from '../../streams/assembled.js';
import { settleFate } from '../derived-files.js';
import { HeldFiles } from '../held-files.js';
import { requireAddTo } from '../queue-use.js';
import { writeStreamCopy } from '../stream-copy.js';
import { assembleTask } from './assemble.js';
import type { Bundle } from './bundles.js';
import { BundleEntries, type BundleEntry } from './entries.js';

/** Enough to tell a small bundle, which needs no thread, from a large one. */
const BYTES_PER_PAGE = 8000;
const REMEDY = 'Release it to print it, or mail it with EMLSPLE.';

/** Turns entries into one held spooled file, in one transaction, so that each report is in exactly one of the two. */
async function spoolBundle(
  { site, session, signal }: Context,
  bundle: Bundle,
  recipient: string,
  entries: BundleEntry[],
): Promise<SpooledFile> {
  const { name, attributes } = bundle;
  const queue = requireAddTo(session, attributes.OUTQ);
  const title = attributes.TEXT || name;
  const bytes = entries.reduce((sum, { pages }) => sum + pages, 0) * BYTES_PER_PAGE;
  const assembly = { title, recipient, entries, releasedAt: site.clock.now() };
  const content = await upload(site.db, site.use(Workers).run(assembleTask, assembly, { bytes, signal }));
  // It holds several people's reports unless they all have one owner.
  const [first, ...others] = new Set(entries.map((entry) => entry.owner));
  const owner = first && others.length === 0 ? first : bundle.owner;
  try {
    const reading = await site.use(Readings).prepareAs(content, ASSEMBLED, signal);
    return await site.db.commit(() => {
      const extras = { title, key: recipient, origin: `bundle ${name}` };
      const request = { name, owner, queue, userData: [...recipient].slice(0, 10).join(''), extras, hold: true };
      const file = site
        .use(Spool)
        .create(request, { readingId: reading.accept(), first: 1, count: reading.pages }, content.size);
      site.use(HeldFiles).expect(file, REMEDY);
      for (const entry of entries) {
        site.use(BundleEntries).remove(entry);
        site.use(Trail).add(entry.fileId, session.user, 'bundled', `Released from ${name} in file ${file.id}`);
      }
      return file;
    });
  } finally {
    content.discard();
  }
}

async function deliver(context: Context, { attributes }: Bundle, file: SpooledFile): Promise<void> {
  const { site, session } = context;
  const { EMLSPEC, TOSTMF, PRINT, PDFSPEC } = attributes;
  const options = emailSpecNamed(site, EMLSPEC);
  const prints = PRINT === '*AUTO' ? !options && TOSTMF === '*NONE' : PRINT === '*YES';
  const commit = (): void => settleFate(site, file, prints ? '*RDY' : '*SAV', session.user);
  if (TOSTMF !== '*NONE') {
    const path = await substituteFor(site, file, TOSTMF, 'path', session.use(CurrentJob).now());
    await writeStreamCopy(context, file, { path, type: 'pdf', replace: false, PDFSPEC, RULGRP: '*AUTO' });
  }
  if (options) await mailFile(context, { file, options, commit });
  else site.db.transaction(commit);
}

/** Releases one recipient's reports. Returns false if the bundle could not be delivered, and is held. */
export async function release(context: Context, bundle: Bundle, recipient: string): Promise<boolean> {
  const { site, session } = context;
  const entries = site.use(BundleEntries).select('bundle = ? AND recipient = ?', bundle.name, recipient);
  if (entries.length === 0) return true;
  const file = await spoolBundle(context, bundle, recipient, entries);
  try {
    await deliver(context, bundle, file);
    return true;
  } catch (error) {
    const { text, cause, remedy } = explain(error);
    const now = site.use(Spool).find(file.id);
    if (now) site.use(HeldFiles).hold(now, session.user, { text, cause, remedy: `${remedy} ${REMEDY}` });
    return false;
  }
}
