import { isUtf8 } from 'node:buffer';
import { posix } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { command } from '../cl/command.js';
import { param } from '../cl/param.js';
import type { Session } from '../cl/session.js';
import type { ValueOf } from '../cl/types/value-type.js';
import * as type from '../cl/types.js';
import { decode, UTF_8, WINDOWS_1252 } from '../core/ccsid/ccsid.js';
import { formatJob } from '../core/names.js';
import { endOfPeriod } from '../core/periods.js';
import { CurrentJob } from '../jobs/current-job.js';
import { FROM, RECIPIENTS_HELP, type Recipient, recipientList } from './addresses.js';
import { KEEP } from './log/access.js';
import type { Content } from './outbox/message.js';
import { Outbox } from './outbox/outbox.js';
import { StagedParts } from './outbox/staged-parts.js';
import { recipientsOf, senderOf } from './recipients.js';
import { readStreamFile } from './stream-file.js';

const attachment = type.elements({
  path: { type: type.path, prompt: 'File name' },
  method: { type: type.choice('*ATTACH', '*EMBED'), prompt: 'Method', default: '*ATTACH' },
  kind: {
    type: type.choice('*FILE', '*BINARY', '*TEXT', '*HTML', '*IMAGE', '*VIDEO', '*AUDIO'),
    prompt: 'Content type',
    default: '*FILE',
  },
  ccsid: { type: type.orSpecial(type.integer(1, 65_534), '*STMF'), prompt: 'Code page', default: '*STMF' },
});

type Attachment = ValueOf<typeof attachment>;

const BINARY = 'application/octet-stream';
const PRIORITIES = { '*NORMAL': undefined, '*HIGH': 'high', '*LOW': 'low' } as const;

async function contentTypeOf({ path, kind }: Attachment): Promise<string> {
  if (kind === '*TEXT' || kind === '*HTML') return kind === '*TEXT' ? 'text/plain' : 'text/html';
  const { detectMimeType } = await import('nodemailer/lib/mime-funcs');
  const byName = path.includes('.') ? detectMimeType(path) : BINARY;
  if (kind === '*FILE') return byName;
  const family = kind === '*BINARY' ? 'application' : kind.slice(1).toLowerCase();
  return byName.startsWith(`${family}/`) ? byName : `${family}/octet-stream`;
}

async function attach(parts: StagedParts, attached: Attachment, session: Session): Promise<void> {
  const { path, method, ccsid: asked } = attached;
  const contentType = await contentTypeOf(attached);
  const role = method === '*EMBED' ? 'inline' : 'attachment';
  const name = posix.basename(path);
  const isText = contentType === 'text/plain' || contentType === 'text/html';
  if (!isText && !(contentType.startsWith('text/') && asked !== '*STMF')) {
    return parts.add({ role, name, contentType, origin: { path, ccsid: 65_535 } }, readStreamFile(session, path));
  }
  const bytes = await buffer(readStreamFile(session, path));
  const isUtf16 = asked === '*STMF' && bytes.subarray(0, 2).toString('hex') === 'fffe';
  const ccsid = asked !== '*STMF' ? asked : isUtf16 ? 1202 : isUtf8(bytes) ? UTF_8 : WINDOWS_1252;
  // EBCDIC ends a line with NL, which mail programs do not know.
  const text = isUtf16 ? new TextDecoder('utf-16le').decode(bytes) : decode(bytes, ccsid).replaceAll('\x85', '\n');
  const description = { role, name, contentType: `${contentType}; charset=utf-8`, origin: { path, ccsid } } as const;
  await parts.add(description, [Buffer.from(text)]);
}

function bodyOf(message: string, format: '*BOTH' | '*TEXT' | '*HTML'): Pick<Content, 'text' | 'html'> {
  if (message === '*NONE') return {};
  return {
    text: format === '*HTML' ? undefined : message.replace(/<br\s*\/?>/gi, '\n'),
    html: format === '*TEXT' ? undefined : `<html><head></head><body>${message}</body></html>`,
  };
}

const rarely = (prompt: string, help: string) =>
  param(type.yesOrNo, { prompt, help, default: '*NO', additional: true });

export const SNDCMNMSG = command({
  name: 'SNDCMNMSG',
  title: 'Send Communique Message',
  help: 'Sends an e-mail message, with stream files attached. It is safe in the outbox when the command ends.',
  params: {
    TO: param(recipientList(), { prompt: 'Recipients', help: RECIPIENTS_HELP, required: true }),
    FROM,
    SUBJECT: param(type.orSpecial(type.text(255), '*NONE'), {
      prompt: 'Subject',
      help: 'The subject line.',
      default: '*NONE',
    }),
    MSG: param(
      type.elements({
        text: { type: type.orSpecial(type.text(4096), '*NONE'), prompt: 'Message text', default: '*NONE' },
        format: { type: type.choice('*BOTH', '*TEXT', '*HTML'), prompt: 'Message format', default: '*BOTH' },
      }),
      {
        prompt: 'Message',
        help: 'The text, sent as plain text, as HTML or as both. <br> starts a new line in all three.',
        default: '*NONE',
      },
    ),
    ATTACH: param(type.listOf(attachment, 32, '*NONE'), {
      prompt: 'Attachments',
      help:
        'Stream files, attached or embedded after the text. *FILE takes the content type from the name. Text and ' +
        'HTML are turned into UTF-8 from the code page, for which *STMF tells UTF-8 from Windows-1252.',
      default: '*NONE',
    }),
    PRIORITY: param(type.choice('*NORMAL', '*HIGH', '*LOW'), {
      prompt: 'Priority',
      help: "How the recipient's mail program marks it.",
      default: '*NORMAL',
      additional: true,
    }),
    CFMDEL: rarely('Confirm delivery', "Asks the recipient's mail program to tell the sender when it is opened."),
    SNDMLTMSG: rarely('Send multiple messages', 'With *YES each recipient gets a message that names no one else.'),
    SENDMLTMSG: rarely('Send multiple (other spelling)', "The same as SNDMLTMSG. Communiqué's guide has both."),
    KEEP: { ...KEEP, additional: true },
  },
  positional: 4,

  async run(args, { site, session, signal, say }) {
    const recipients = recipientsOf(args.TO, session);
    const from = senderOf(args.FROM, session);
    const outbox = site.use(Outbox);
    const alone = (recipient: Recipient): Recipient[] => [{ ...recipient, kind: '*PRI' }];
    const groups = args.SNDMLTMSG || args.SENDMLTMSG ? recipients.map(alone) : [recipients];
    const job = formatJob(session.use(CurrentJob).get());
    const ids = await StagedParts.during(site, signal, async (parts) => {
      for (const attached of args.ATTACH) await attach(parts, attached, session);
      return site.db.commit(() => {
        const content = {
          ...bodyOf(args.MSG.text, args.MSG.format),
          parts: parts.accept(),
          priority: PRIORITIES[args.PRIORITY],
          confirmsDelivery: args.CFMDEL,
        };
        const subject = args.SUBJECT === '*NONE' ? '' : args.SUBJECT;
        const keepUntil = args.KEEP === '*NONE' ? null : endOfPeriod(args.KEEP, site.clock.now());
        return groups.map((group) =>
          outbox.add({ user: session.user, job, from, recipients: group, subject, content, keepUntil }),
        );
      });
    });
    const what = ids.length === 1 ? `Mail ${ids[0]}` : `Mail ${ids[0]} to ${ids.at(-1)}`;
    for (const message of outbox.receipt(what, recipients)) say(message);
  },
});
