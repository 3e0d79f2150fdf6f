import type { Context } from '../../cl/command.js';
import { specifiedDocument } from '../../convert/typed-documents.js';
import { warning } from '../../core/messages.js';
import { formatJob } from '../../core/names.js';
import { endOfPeriod } from '../../core/periods.js';
import { substitute } from '../../core/substitution/substitute.js';
import { zipped } from '../../core/zip.js';
import { CurrentJob } from '../../jobs/current-job.js';
import { Trail } from '../../spool/desk/trail.js';
import { requirePages } from '../../spool/report/report-view.js';
import type { SpooledFile } from '../../spool/spooled-file.js';
import type { Recipient } from '../addresses.js';
import { Outbox } from '../outbox/outbox.js';
import { StagedParts } from '../outbox/staged-parts.js';
import { type Addressing, addressingOf, type PageFacts, pageFactsOf } from './addressing.js';
import type { MailOptions } from './email-specs.js';

const PART_TYPES = {
  '*INLUNF': ['txt', 'text/plain; charset=utf-8'],
  '*ATHUNF': ['txt', 'text/plain; charset=utf-8'],
  '*PDF': ['pdf', 'application/pdf'],
  '*CSV': ['csv', 'text/csv; charset=utf-8'],
  '*TSV': ['tsv', 'text/tab-separated-values; charset=utf-8'],
  '*XLS': ['xlsx', 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet'],
} as const;

export interface Mailing {
  /** Its `span` may be only some of its pages. */
  file: SpooledFile;
  options: MailOptions;
  /** From a burst, which has read the pages already. */
  facts?: PageFacts;
  /** Runs in the transaction that puts the mail in the outbox. */
  commit?(): void;
}

function attachmentName({ ATTNAME, TRUNCATE, ATTTYPE, PARTTYPE }: MailOptions, { source }: Addressing): string {
  const stem = [...substitute(ATTNAME, source, 'path')].slice(0, TRUNCATE === '*NOMAX' ? undefined : TRUNCATE).join('');
  return `${stem}.${ATTTYPE === '*PARTYP' ? PART_TYPES[PARTTYPE][0] : ATTTYPE}`.replace(/[/\\]/g, '-');
}

async function* following(text: string, rest: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  yield Buffer.from(text);
  yield* rest;
}

/** Adds the report to the message, and returns what is left to be its text. */
async function addReport(
  parts: StagedParts,
  context: Context,
  mailing: Mailing,
  addressing: Addressing,
): Promise<string | undefined> {
  const { file, options, facts } = mailing;
  const { password, source } = addressing;
  const [type, contentType] = PART_TYPES[options.PARTTYPE];
  const note = options.NOTE.map((line) => `${substitute(line, source, 'text')}\n`).join('');
  const bytes = specifiedDocument(context.session, file, type, options, {
    pages: facts?.pages,
    settings: password && type === 'pdf' ? { encryption: { userPassword: password } } : {},
    signal: context.signal,
    warn: (text) => context.say(warning('GBR0702', text)),
  });
  const name = attachmentName(options, addressing);
  if (options.PARTTYPE === '*INLUNF' && !(note && options.SEPNOTE)) {
    await parts.add({ role: 'body', contentType }, following(note && `${note}\n`, bytes));
    return undefined;
  }
  if (options.PARTTYPE === '*INLUNF') await parts.add({ role: 'inline', contentType }, bytes);
  else if (!password || type === 'pdf') await parts.add({ role: 'attachment', name, contentType }, bytes);
  else {
    const archive = {
      role: 'attachment',
      name: name.replace(/[^.]*$/, 'zip'),
      contentType: 'application/zip',
    } as const;
    await parts.add(archive, zipped([{ name, bytes }], { password }));
  }
  return note || `${name} is attached.\n`;
}

/** Converts a file and puts it in the outbox, whole or not at all. The caller checks authority to the file. */
export async function mailFile(context: Context, mailing: Mailing): Promise<{ id: number; recipients: Recipient[] }> {
  const { site, session, signal } = context;
  const { file, options } = mailing;
  requirePages(file);
  const facts = mailing.facts ?? (await pageFactsOf(session, file, options, signal));
  const addressing = addressingOf(session, file, options, facts);
  const { from, recipients, source } = addressing;
  const job = formatJob(session.use(CurrentJob).get());
  return StagedParts.during(site, signal, async (parts) => {
    const text = await addReport(parts, context, { ...mailing, facts }, addressing);
    return site.db.commit(() => {
      const id = site.use(Outbox).add({
        user: session.user,
        job,
        from,
        recipients,
        subject: substitute(options.SUBJECT, source, 'text'),
        content: { text, parts: parts.accept() },
        keepUntil: options.KEEP === '*NONE' ? null : endOfPeriod(options.KEEP, site.clock.now()),
        access: { readers: options.READERS, changers: options.CHANGERS },
        fileId: file.id,
      });
      site
        .use(Trail)
        .add(file.id, session.user, 'mailed', `Mail ${id} to ${recipients.map(({ address }) => address).join(', ')}`);
      mailing.commit?.();
      return { id, recipients };
    });
  });
}
