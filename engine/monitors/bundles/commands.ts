import { command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { type ListType, ListView } from '../../cl/views/list.js';
import { sqlRows } from '../../cl/views/sql-rows.js';
import { formatDate, isoTime } from '../../core/dates.js';
import { completion, counted, Failure, warning } from '../../core/messages.js';
import { Trail } from '../../spool/desk/trail.js';
import { FILE_PARAMS, namedFile } from '../../spool/naming.js';
import { describeFile } from '../../spool/spooled-file.js';
import { BUNDLE } from './bundles.js';
import { addToBundle, BundleEntries, type BundleEntry, ENTRY_FIELDS, usableBundle } from './entries.js';
import { release } from './release.js';

export const ADDBDLE = command({
  name: 'ADDBDLE',
  title: 'Add Bundle Entry',
  help: 'Puts a report in a bundle, which keeps its pages until it is released. The spooled file stays as it is.',
  params: { BUNDLE, ...FILE_PARAMS },
  positional: 4,
  async run(args, { session, say }) {
    const file = namedFile(args, session, 'read');
    const recipient = await addToBundle(session, args.BUNDLE, file);
    say(completion('GBR3253', `${describeFile(file)} added to bundle ${args.BUNDLE} for ${recipient}.`));
  },
});

export const RMVBDLE = command({
  name: 'RMVBDLE',
  title: 'Remove Bundle Entry',
  help: 'Takes a report out of a bundle.',
  params: {
    BUNDLE,
    ENTRY: param(type.integer(1, Number.MAX_SAFE_INTEGER), {
      prompt: 'Entry number',
      help: 'As WRKBDLE shows it.',
      required: true,
    }),
  },
  positional: 2,
  run(args, { site, session, say }) {
    usableBundle(session, args.BUNDLE);
    const [entry] = site.use(BundleEntries).select('bundle = ? AND id = ?', args.BUNDLE, args.ENTRY);
    if (!entry) {
      throw new Failure('GBR3254', `Bundle ${args.BUNDLE} has no entry ${args.ENTRY}.`, {
        cause: 'It may have been released.',
        remedy: `WRKBDLE ${args.BUNDLE} lists its entries.`,
        keyword: 'ENTRY',
      });
    }
    site.db.transaction(() => {
      site.use(BundleEntries).remove(entry);
      site.use(Trail).add(entry.fileId, session.user, 'unbundled', `From ${args.BUNDLE}`);
    });
    say(completion('GBR3255', `${entry.name} removed from bundle ${args.BUNDLE}.`));
  },
});

export const RLSBDL = command({
  name: 'RLSBDL',
  title: 'Release Bundle',
  help: "Makes one spooled file of each recipient's reports, behind a cover page, and prints it, mails it or writes it as a PDF.",
  params: {
    BUNDLE,
    RECIPIENT: param(type.orSpecial(type.text(1024), '*ALL'), {
      prompt: 'Recipient',
      help: 'One recipient, as WRKBDLE shows them, or all.',
      default: '*ALL',
    }),
  },
  positional: 2,
  async run(args, context) {
    const { site, session, signal, say, progress } = context;
    const bundle = usableBundle(session, args.BUNDLE);
    const all = site.use(BundleEntries).recipientsOf(bundle.name);
    const recipients = all.filter((recipient) => args.RECIPIENT === '*ALL' || recipient === args.RECIPIENT);
    let held = 0;
    for (const [index, recipient] of recipients.entries()) {
      signal.throwIfAborted();
      progress(`Recipient ${index + 1} of ${recipients.length}`);
      if (!(await release(context, bundle, recipient))) held++;
    }
    say(completion('GBR3256', `Bundle ${bundle.name} released for ${counted(recipients.length, 'recipient')}.`));
    if (held > 0) say(warning('GBR3257', `${counted(held, 'bundle')} held. WRKHLDRPT says why.`));
  },
});

export type EntryRow = Omit<BundleEntry, 'readingId' | 'firstPage' | 'createdAt'> & { createdAt: string };

export const bundleEntryList: ListType<EntryRow> = {
  title: 'Work with Bundle Entries',
  id: (row) => row.id,
  columns: {
    recipient: { heading: 'Recipient', width: 14, help: 'Whose bundle it goes in.', value: (row) => row.recipient },
    name: { heading: 'File', width: 10, help: 'The name of the spooled file.', value: (row) => row.name },
    owner: { heading: 'User', width: 10, help: 'Its owner.', value: (row) => row.owner },
    pages: { heading: 'Pages', width: 6, align: 'right', help: 'How many pages it has.', value: (row) => row.pages },
    date: {
      heading: 'Created',
      width: 10,
      help: 'The day on which it arrived.',
      value: (row) => formatDate(row.createdAt),
    },
    id: { heading: 'Entry', width: 7, align: 'right', help: 'Names it in RMVBDLE.', value: (row) => row.id },
  },
};

export const WRKBDLE = command({
  name: 'WRKBDLE',
  title: bundleEntryList.title,
  help: 'Lists the reports that wait in a bundle.',
  params: { BUNDLE },
  run({ BUNDLE: name }, { site, session }) {
    usableBundle(session, name);
    const date = "date(created_at / 1000, 'unixepoch', 'localtime')";
    const rows = sqlRows<BundleEntry, EntryRow>(site.db, {
      select: ENTRY_FIELDS,
      from: 'bundle_entries',
      where: () => [{ sql: 'bundle = ?', values: [name] }],
      order: ['recipient', 'id'],
      columns: { recipient: 'recipient', name: 'name', owner: 'owner', pages: 'pages', date, id: 'id' },
      toRow: ({ readingId: _reading, firstPage: _first, ...entry }) => ({
        ...entry,
        createdAt: isoTime(entry.createdAt),
      }),
    });
    return new ListView(bundleEntryList, rows, {
      facts: () => [{ label: 'Bundle', value: name }],
      changes: [site.use(BundleEntries).changed],
      about: { BUNDLE: name },
      empty: "The bundle is empty. ADDBDLE, or a monitor's BUNDLE, adds reports.",
    });
  },
});
