import { Readable } from 'node:stream';
import type { Site } from '../../core/site.js';
import { storedBytes } from '../../spool/content/chunks.js';
import { readingOf } from '../../spool/content/stored-pages.js';
import type { Mailbox, Recipient, RecipientKind } from '../addresses.js';
import type { MailMessage, Part } from './message.js';

type Letter = Pick<MailMessage, 'messageId' | 'createdAt' | 'subject' | 'content'>;

const PRIORITY_HEADERS = {
  high: { 'X-Priority': '1 (Highest)', Importance: 'High' },
  low: { 'X-Priority': '5 (Lowest)', Importance: 'Low' },
};

export function bytesOfPart({ db }: Site, part: Part): Readable {
  return Readable.from(storedBytes(db, readingOf(db, part.readingId).contentId).from(0), { objectMode: false });
}

/** A message as MIME. Attachments stream from the database, so its size costs no memory. */
export async function* composed(
  site: Site,
  { messageId, createdAt, subject, content }: Letter,
  from: Mailbox,
  recipients: readonly Recipient[],
): AsyncGenerator<Buffer> {
  const { default: MailComposer } = await import('nodemailer/lib/mail-composer');
  const named = (wanted: RecipientKind): Mailbox[] =>
    recipients.filter(({ kind }) => kind === wanted).map(({ name, address }) => ({ name, address }));
  const body = content.parts.find(({ role }) => role === 'body');
  const attachments = content.parts
    .filter((part) => part !== body)
    .map((part) => ({
      content: bytesOfPart(site, part),
      contentType: part.contentType,
      contentDisposition: part.role,
      // Base64 keeps every byte, where any other encoding would change the line ends of text.
      contentTransferEncoding: 'base64',
      filename: part.name ?? (false as const),
    }));
  const composer = new MailComposer({
    from,
    to: named('*PRI'),
    cc: named('*CC'),
    subject,
    date: new Date(createdAt),
    messageId: `<${messageId}@${from.address.split('@')[1]}>`,
    text: body ? bytesOfPart(site, body) : content.text,
    html: content.html,
    attachments,
    headers: {
      ...(content.priority && PRIORITY_HEADERS[content.priority]),
      ...(content.confirmsDelivery && { 'Disposition-Notification-To': from.address }),
      // It keeps out-of-office replies away.
      'Auto-Submitted': 'auto-generated',
    },
    disableFileAccess: true,
    disableUrlAccess: true,
  });
  yield* composer.compile().createReadStream();
}
