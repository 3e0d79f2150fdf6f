import type { Context } from '../../cl/command.js';
import { completion, counted, warning } from '../../core/messages.js';
import { endOfPeriod } from '../../core/periods.js';
import { Readings } from '../../spool/content/readings.js';
import { Trail } from '../../spool/desk/trail.js';
import type { SpooledFile } from '../../spool/spooled-file.js';
import type { Keeping } from '../online/keeping.js';
import { describeLocation } from '../sets/location.js';
import type { NewFileItem } from '../sets/new-items.js';
import { SaveSets } from '../sets/save-sets.js';
import { UNLISTED } from './entries.js';
import type { MediaKind } from './kinds.js';
import { storeAt } from './storing.js';
import type { Target } from './targets.js';
import { keepWords } from './words.js';

const FILES_PER_COMMIT = 100;

export interface Chosen {
  file: SpooledFile;
  /** For a file that has left its queue. */
  guardId?: number;
  keeping: Keeping;
}

/** Where the files of an archive come from. */
export interface Source {
  /** Says itself what it leaves out, and why. */
  choose(): AsyncIterable<Chosen>;
  /** Runs in a transaction, once the set has been verified. Returns why the original must stay, if it must. */
  remove?(chosen: Chosen, isListed: boolean): string | undefined;
}

/** Without a catalog period an entry is listed for good. @compat With one that is over already, it is not listed at all. */
export function listedUntilOf({ catalogPeriod }: Keeping, archivedAt: number): number | undefined {
  if (!catalogPeriod) return undefined;
  const end = endOfPeriod(catalogPeriod, archivedAt);
  return end > archivedAt ? end : UNLISTED;
}

/** Returns how many originals stayed, by reason. It cannot be cancelled: the archive exists, and its trail must too. */
async function finish(files: Chosen[], where: string, source: Source, context: Context): Promise<Map<string, number>> {
  const { site, session, signal, progress } = context;
  const stayed = new Map<string, number>();
  function finishOne(chosen: Chosen): string | undefined {
    const { file, keeping } = chosen;
    site.use(Trail).add(file.id, session.user, 'archived', `To ${where}`);
    keepWords(site, file.id, file.span);
    if (source.remove && signal.aborted) return 'the command was cancelled';
    return source.remove?.(chosen, listedUntilOf(keeping, site.clock.now()) !== UNLISTED);
  }
  for (let start = 0; start < files.length; start += FILES_PER_COMMIT) {
    const reasons = await site.db.commit(() => files.slice(start, start + FILES_PER_COMMIT).map(finishOne));
    for (const reason of reasons) if (reason) stayed.set(reason, (stayed.get(reason) ?? 0) + 1);
    progress(`Finished ${start + reasons.length} of ${counted(files.length, 'file')}`);
  }
  return stayed;
}

/** The one archive run: choose, write, read back and verify, catalog, and only then remove the originals. */
export async function archive(kind: MediaKind, source: Source, target: Target, context: Context): Promise<void> {
  const { site, session, signal, say, progress } = context;
  // A file that is printed or deleted while the run goes on must still have its pages.
  const letGo = site.use(Readings).keepAll();
  try {
    const files: Chosen[] = [];
    for await (const chosen of source.choose()) files.push(chosen);
    if (files.length === 0) return say(completion('GBR3620', 'No files were selected, so no archive was written.'));

    const now = site.clock.now();
    const items = files.map(({ keeping, ...item }): NewFileItem => {
      // An online entry's hold covers its archived copies for as long as it lasts, and must end with it.
      return {
        kind: 'spooledFile',
        ...item,
        listedUntil: listedUntilOf(keeping, now),
        details: { keeping: { ...keeping, hold: null } },
      };
    });
    const { replace, expiresAt, details } = target;
    const request = { purpose: kind.purpose, by: session.user, items, replace, expiresAt, details, signal, progress };
    const set = await storeAt(target, context, (location, label) =>
      site.use(SaveSets).write({ ...request, location, label }),
    );

    const where = describeLocation(set);
    const stayed = await finish(files, where, source, context);
    let removed = files.length;
    for (const [reason, count] of stayed) {
      removed -= count;
      say(warning('GBR3621', `${counted(count, 'archived file')} not deleted: ${reason}.`));
    }
    const unlisted = items.filter(({ listedUntil }) => listedUntil === UNLISTED).length;
    if (unlisted > 0) {
      const text = `${counted(unlisted, 'file')} not listed in the ${kind.catalog}: the catalog period is over.`;
      say(warning('GBR3622', text, { remedy: 'DSPARCE and DSPOPTE show them when the archive is named.' }));
    }
    const rest = source.remove ? `, and ${removed.toLocaleString('en-US')} deleted` : '';
    say(completion('GBR3623', `${counted(files.length, 'file')} archived to ${where}${rest}.`));
  } finally {
    letGo();
  }
}
