import { type Context, command } from '../../../cl/command.js';
import { param } from '../../../cl/param.js';
import * as type from '../../../cl/types.js';
import { arrayRows } from '../../../cl/views/array-rows.js';
import { type ListType, ListView } from '../../../cl/views/list.js';
import { formatDate, formatTime } from '../../../core/dates.js';
import { counted, Failure, information, warning } from '../../../core/messages.js';
import { Spool } from '../../spool.js';
import { type FileRow, fileRow } from '../../spooled-file.js';
import { DAY } from '../bin/limits.js';
import { ReprintBin } from '../bin/reprint-bin.js';
import { type Finding, Places } from '../places.js';
import { type Query, wordsOf } from './query.js';
import { QUALITY } from './rate-page.js';

export interface FoundRow extends FileRow {
  /** The page of the hit, or null if only the attributes hold the words. */
  page: number | null;
  /** The last of the pages in a row that hold the words. Null if the attributes hold them, so that the whole file is meant. */
  lastPage: number | null;
  /** "queued", "printed", "sent", "deleted", "online" or "archived". */
  where: string;
  /** The line of the hit, and the text on it that was found. */
  line: string;
  hit: string;
}

type Found = Extract<Finding, { kind: 'found' }>;

const pagesOf = ({ page, lastPage }: FoundRow): string | number =>
  lastPage && lastPage !== page ? `${page}-${lastPage}` : (page ?? '');

export const foundList: ListType<FoundRow> = {
  title: 'Find Spooled Files',
  id: (row) => row.id,
  printed: ['id', 'file', 'user', 'queue', 'status', 'date', 'pages', 'page', 'line'],
  columns: {
    id: { heading: 'Id', width: 7, align: 'right', help: 'Names it in a command, as ID(n).', value: (row) => row.id },
    file: { heading: 'File', width: 10, help: 'The name of the spooled file.', value: (row) => row.file },
    user: { heading: 'User', width: 10, help: 'The user who owns it.', value: (row) => row.user },
    queue: { heading: 'Queue', width: 10, help: 'The queue that it is on, or was on last.', value: (row) => row.outq },
    status: {
      heading: 'Status',
      width: 8,
      help: 'Its status on its queue, or where it is now. Printed and deleted files are in the reprint bin.',
      value: (row) => (row.status === 'FIN' ? row.where : row.status),
    },
    date: { heading: 'Date', width: 10, help: 'The day that it arrived.', value: (row) => formatDate(row.createdAt) },
    time: { heading: 'Time', width: 8, help: 'When it arrived.', value: (row) => formatTime(row.createdAt) },
    pages: { heading: 'Total\nPages', width: 5, align: 'right', help: 'Its length.', value: (row) => row.pages },
    page: {
      heading: 'Found on\nPage',
      width: 9,
      align: 'right',
      help: 'Where the words are. Option 5 opens there, and option 1 offers those pages.',
      value: pagesOf,
    },
    userData: { heading: 'User Data', width: 10, help: 'A tag that it was given.', value: (row) => row.userData },
    line: { heading: 'Line', width: 30, help: 'The line that holds the words.', value: (row) => row.line },
  },
};

const qualityOf = ({ isByAttributes, match }: Found): number =>
  isByAttributes ? QUALITY.exact : (match?.quality ?? 0);

/** A file can be in several places. One where the user may read it counts first, and the reprint bin last. */
function isBetter(found: Found, earlier?: Found): boolean {
  if (!earlier) return true;
  if (Boolean(found.match) !== Boolean(earlier.match)) return Boolean(found.match);
  return found.where === 'online' && earlier.where !== 'queued';
}

/** The best matches first, and of those the newest. */
async function search(query: Query, most: number, context: Context): Promise<Found[]> {
  const found = new Map<number, Found>();
  const missed = { restricted: 0, unreadable: 0 };
  for (const place of context.site.use(Places).all) {
    let count = 0;
    for await (const finding of place.search(query, context)) {
      if (finding.kind !== 'found') missed[finding.kind]++;
      else if (count++ <= most && isBetter(finding, found.get(finding.file.id))) found.set(finding.file.id, finding);
      if (count > most) break;
    }
  }
  const { say } = context;
  if (missed.restricted > 0)
    say(information('GBR2511', `The pages of ${counted(missed.restricted, 'restricted file')} were not searched.`));
  if (missed.unreadable > 0)
    say(warning('GBR2512', `The pages of ${counted(missed.unreadable, 'file')} could not be read, and were skipped.`));
  if (found.size > most)
    say(warning('GBR2513', `More than ${counted(most, 'file')} found. Add a word, or raise MAXFILES.`));
  return [...found.values()].sort((a, b) => qualityOf(b) - qualityOf(a) || b.file.id - a.file.id).slice(0, most);
}

export const FNDSPLF = command({
  name: 'FNDSPLF',
  title: 'Find Spooled Files',
  help: 'Searches the attributes and the pages of waiting, printed, deleted, online and archived files, for anything that a caller knows.',
  params: {
    TEXT: param(type.text(190, { keepsCase: true }), {
      prompt: 'Words to find',
      help:
        'A user, a report, a queue, a date such as 2026-12-21, or text on a page, such as an invoice number. A file ' +
        'must have every word, in its attributes or on one page. Case is ignored. Double quotes make a phrase. ' +
        'SMI* finds the start of a word, and *MIT any part of one, which is slower.',
      required: true,
    }),
    DAYS: param(type.orSpecial(type.integer(1, 9999), '*ALL'), {
      prompt: 'Arrived in the last (days)',
      help: 'Leaves older files out, which makes the search quicker.',
      default: '*ALL',
    }),
    SEARCH: param(type.choice('*ALL', '*ATTR'), {
      prompt: 'Where to look',
      help: '*ALL looks in attributes and pages. *ATTR looks only in attributes, which is much quicker.',
      default: '*ALL',
    }),
    MAXFILES: param(type.integer(1, 99_999), {
      prompt: 'Most files to list',
      help: 'The search starts with the newest files, and stops when it has found this many.',
      default: '1000',
      additional: true,
    }),
  },
  async run({ TEXT, DAYS, SEARCH, MAXFILES }, context) {
    const { site, session } = context;
    const words = wordsOf(TEXT);
    if (words.length === 0) {
      const remedy = 'Type a user, a report name, or some text from a page.';
      throw new Failure('GBR2510', 'There is nothing to find.', {
        cause: 'TEXT has no words.',
        remedy,
        keyword: 'TEXT',
      });
    }
    const since = DAYS === '*ALL' ? 0 : site.clock.now() - DAYS * DAY;
    const found = await search({ words, inPages: SEARCH === '*ALL', since }, MAXFILES, context);
    const bin = site.use(ReprintBin);
    const rowOf = ({ file, where, isByAttributes, match }: Found): FoundRow => {
      // A file may have been held, moved or printed since it was found.
      const queued = site.use(Spool).find(file.id);
      const isKeptElsewhere = where === 'online' || where === 'archived';
      const finished = queued || isKeptElsewhere ? undefined : bin.find(file.id);
      return {
        ...fileRow(queued ?? finished?.file ?? file),
        page: match?.page ?? null,
        lastPage: isByAttributes ? null : (match?.lastPage ?? null),
        where: queued ? 'queued' : (finished?.outcome ?? where),
        line: match?.line ?? '',
        hit: match?.find ?? '',
      };
    };
    const turns = new Map(found.map(({ file }, index) => [file.id, index]));
    const rows = arrayRows(
      foundList,
      () => found.map(rowOf),
      ({ id }) => [turns.get(id) ?? 0],
    );
    return new ListView(foundList, rows, {
      facts: () => [
        { label: 'Words', value: TEXT },
        { label: 'Files', value: String(found.length) },
      ],
      changes: [site.use(Spool).changed],
      empty: `No file that ${session.user} may see has all those words. Try fewer, or * in front of a part of a word. Printed and deleted files are found only while they are in the reprint bin, online or archived.`,
    });
  },
});
