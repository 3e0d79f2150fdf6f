import { X509Certificate } from 'node:crypto';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { type Context, command } from '../../cl/command.js';
import { type Args, given, orSame, type Param, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { DetailsView } from '../../cl/views/details.js';
import { completion, Failure, information } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { sealSecret } from '../../security/secrets.js';
import { emailAddress } from '../addresses.js';
import { composed } from '../outbox/compose.js';
import { newMessageId } from '../outbox/message.js';
import { Outbox } from '../outbox/outbox.js';
import { readStreamFile } from '../stream-file.js';
import { MailConnection, stepFailed } from './connection.js';
import { SECRET_ATTRIBUTES, SMTP_ATTRIBUTES, type SmtpSettings, smtpSettings, storeSmtpSettings } from './settings.js';

type Attributes = Args<typeof SMTP_ATTRIBUTES>;

const CHANGEABLE = Object.fromEntries(
  Object.entries(SMTP_ATTRIBUTES).map(([keyword, declared]) => [keyword, orSame<unknown>(declared)]),
) as { [Keyword in keyof Attributes]: Param<Attributes[Keyword] | undefined> };

const idle = <Value>(valueType: Param<Value>['type'], prompt: string): Param<Value | undefined> =>
  orSame(param(valueType, { prompt, help: "It is IBM's, and has no effect here.", required: true, additional: true }));

/** @compat CoolSpools' set-up guide has these given with MAILROUTER. */
const WITHOUT_EFFECT = {
  FIREWALL: idle(type.yesOrNo, 'Firewall'),
  JOURNAL: idle(type.yesOrNo, 'Journal'),
  ALLMAILMSF: idle(type.yesOrNo, 'Process all mail through MSF'),
  AUTOSTART: idle(type.yesOrNo, 'Autostart server'),
  PCTRTGCHR: idle(type.yesOrNo, 'Percent routing character'),
  CCSID: idle(type.orSpecial(type.integer(1, 65_533), '*DFT'), 'Coded character set identifier'),
};

const isLoopback = (host: string): boolean => /^(localhost|127(\.\d+){3}|\[?::1\]?)$/i.test(host);

function refuse(keyword: string, fault: string, remedy: string): never {
  throw new Failure('GBR3130', fault, { cause: 'The mail set-up was not changed.', remedy, keyword });
}

function check({ HOST, SECURE, USER, PASSWORD, TOKENURL, CLIENTID }: SmtpSettings): void {
  if (TOKENURL !== '*NONE') {
    const url = URL.canParse(TOKENURL) ? new URL(TOKENURL) : undefined;
    if (url?.username || url?.password)
      refuse('TOKENURL', 'TOKENURL may hold no user or password.', 'Give them as CLIENTID and SECRET.');
    if (url?.protocol !== 'https:' && !(url?.protocol === 'http:' && isLoopback(url.hostname))) {
      refuse('TOKENURL', 'TOKENURL must start with https://.', "Copy it from the provider's documentation.");
    }
    if (USER === '*NONE' || CLIENTID === '*NONE') refuse('USER', 'OAuth 2 needs USER and CLIENTID.', 'Give both.');
  }
  if (USER === '*NONE') return;
  if (PASSWORD === '*NONE' && TOKENURL === '*NONE') {
    refuse('PASSWORD', 'USER needs PASSWORD, or TOKENURL for OAuth 2.', 'Give one of them, or USER(*NONE).');
  }
  if (SECURE === '*NONE' && HOST !== '*NONE' && !isLoopback(HOST)) {
    refuse('SECURE', 'With SECURE(*NONE), the password would cross the network unencrypted.', 'Use *STARTTLS or *TLS.');
  }
}

async function certificateIn(path: string, { session }: Context): Promise<string | undefined> {
  if (path === '*NONE') return undefined;
  const pem = await text(readStreamFile(session, path));
  try {
    new X509Certificate(pem);
    return pem;
  } catch {
    return refuse('CACERT', `${path} holds no certificate.`, 'It must start with -----BEGIN CERTIFICATE-----.');
  }
}

async function sendTest(settings: SmtpSettings, to: string, { site, signal, progress }: Context): Promise<string> {
  if (settings.HOST === '*NONE') refuse('HOST', 'There is no mail server to test.', 'Give HOST.');
  if (settings.FROM === '*NONE') refuse('FROM', 'A test needs a sender.', 'Give FROM.');
  const from = { address: settings.FROM.address, name: '' };
  const address = to === '*YES' ? from.address : to;
  progress(`Connecting to ${settings.HOST}`);
  const connection = await MailConnection.open(site, settings, signal);
  signal.addEventListener('abort', () => connection.destroy());
  try {
    const content = { text: 'The mail set-up works.\n', parts: [] };
    const letter = { messageId: newMessageId(), createdAt: site.clock.now(), subject: 'Greenbar test', content };
    const message = Readable.from(composed(site, letter, from, [{ address, name: '', kind: '*PRI' }]));
    const [reply] = await connection.send(from.address, [address], message);
    if (reply?.outcome === 'accepted') return address;
    throw stepFailed(reply?.text.startsWith('530') ? 'sign-in' : 'relay', reply?.text);
  } catch (error) {
    throw error instanceof Failure ? error : stepFailed('relay', error);
  } finally {
    connection.close();
  }
}

function openAttributes(site: Site): Partial<Attributes> {
  const settings = smtpSettings(site);
  const keywords = Object.keys(SMTP_ATTRIBUTES) as (keyof Attributes)[];
  const open = keywords.filter((keyword) => !SECRET_ATTRIBUTES.some((secret) => secret === keyword));
  return Object.fromEntries(open.map((keyword) => [keyword, settings[keyword]]));
}

const { HOST, PORT, SECURE, FROM, USER, PASSWORD, ...RARER } = CHANGEABLE;

export const CHGSMTPA = command({
  name: 'CHGSMTPA',
  title: 'Change SMTP Attributes',
  help: 'Says which mail server Greenbar sends through, and how it signs in. A change applies at once.',
  needs: ['*IOSYSCFG'],
  params: {
    ...{ HOST, PORT, SECURE, FROM, USER, PASSWORD },
    TEST: param(type.orSpecial(emailAddress, '*NO', '*YES'), {
      prompt: 'Send a test message',
      help:
        'Sends one to that address, or with *YES to FROM. If that fails, nothing is changed and the message names ' +
        'the step: name lookup, connection, TLS, sign-in or relay.',
      default: '*NO',
    }),
    ...RARER,
    MAILROUTER: { ...HOST, prompt: 'Mail router', help: "IBM's name for HOST.", additional: true },
    ...WITHOUT_EFFECT,
  },
  positional: 0,
  current: (_args, { site }) => openAttributes(site),

  async run(args, context) {
    const { site, say } = context;
    if (args.HOST && args.MAILROUTER && args.HOST !== args.MAILROUTER) {
      refuse('MAILROUTER', 'HOST and MAILROUTER name different servers.', 'Give only one of them.');
    }
    const written = Object.entries({ ...args, HOST: args.HOST ?? args.MAILROUTER });
    const changes: Partial<SmtpSettings> = given(Object.fromEntries(written.filter(([key]) => key in SMTP_ATTRIBUTES)));
    for (const keyword of SECRET_ATTRIBUTES) {
      const secret = args[keyword];
      if (secret !== undefined) changes[keyword] = await sealSecret(secret, site);
    }
    if (args.CACERT !== undefined) changes.certificate = await certificateIn(args.CACERT, context);
    const settings = { ...smtpSettings(site), ...changes };
    check(settings);
    const tested = args.TEST === '*NO' ? undefined : await sendTest(settings, args.TEST, context);
    site.db.transaction(() => {
      storeSmtpSettings(site, settings);
      site.use(Outbox).tryAllNow();
    });
    const ignored = written.filter(([keyword, value]) => keyword in WITHOUT_EFFECT && value !== undefined);
    if (ignored.length > 0) say(information('GBR3136', `No effect here: ${ignored.map(([key]) => key).join(', ')}.`));
    say(completion('GBR3137', `SMTP attributes changed.${tested ? ` A test message went to ${tested}.` : ''}`));
  },
});

export const DSPSMTPA = command({
  name: 'DSPSMTPA',
  title: 'Display SMTP Attributes',
  help: 'Shows the mail set-up, without its secrets.',
  needs: ['*IOSYSCFG', '*JOBCTL'],
  params: {},
  run(_args, { site }) {
    const read = () => {
      const settings = smtpSettings(site);
      const secrets = SECRET_ATTRIBUTES.map((keyword) => [keyword, settings[keyword] === '*NONE' ? '*NONE' : '*SET']);
      const row: Record<string, unknown> = { ...openAttributes(site), ...Object.fromEntries(secrets) };
      const facts = Object.entries<Param<unknown>>(SMTP_ATTRIBUTES).map(([keyword, declared]) => {
        const value = row[keyword];
        return {
          label: declared.prompt,
          help: declared.help,
          value: typeof value === 'string' ? value : declared.type.format(value),
        };
      });
      const state = site.use(Outbox).obstacle()?.text ?? 'mail is sent';
      return { facts: [{ label: 'State', value: state }, ...facts], row: { ...row, state } };
    };
    return new DetailsView('Display SMTP Attributes', read, 'CHGSMTPA');
  },
});

const switchSending = (name: string, verb: string, isEnded: boolean, help: string) =>
  command({
    name,
    title: `${verb} Mail Server Framework`,
    help,
    needs: ['*JOBCTL', '*IOSYSCFG'],
    params: {},
    run(_args, { site, say }) {
      site.db.transaction(() => {
        storeSmtpSettings(site, { isEnded });
        site.use(Outbox).tryAllNow();
      });
      say(completion('GBR3138', isEnded ? 'Mail waits in the outbox until STRMSF.' : 'Sending of mail started.'));
    },
  });

export const ENDMSF = switchSending('ENDMSF', 'End', true, 'Keeps all mail in the outbox, also after a restart.');
export const STRMSF = switchSending(
  'STRMSF',
  'Start',
  false,
  'Sends mail again after ENDMSF, and tries at once all that waits.',
);
