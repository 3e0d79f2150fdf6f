import { type Args, defaultOf, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import type { Site } from '../../core/site.js';
import { Settings } from '../../core/store/settings.js';
import { displayName, emailAddress } from '../addresses.js';

const optionalText = (length: number, hint?: string) =>
  type.orSpecial(type.text(length, { hint, keepsCase: true }), '*NONE');
const optionalSecret = (length: number) => type.orSpecial(type.secret(length), '*NONE');

const hostName = type.scalar({
  hint: 'Name, address',
  length: 255,
  isText: true,
  expected: 'a host name or an IP address, with no port',
  read: ({ text }) => (/^[\w.-]+$|^[\da-f]*:[\da-f]*:[\da-f:.]*$/i.test(text) ? text : undefined),
});

export const SMTP_ATTRIBUTES = {
  HOST: param(type.orSpecial(hostName, '*NONE'), {
    prompt: 'Mail server',
    help: 'The SMTP server that takes all mail from here. With *NONE, mail waits in the outbox.',
    default: '*NONE',
  }),
  PORT: param(type.orSpecial(type.integer(1, 65_535), '*DFT'), {
    prompt: 'Port',
    help: '*DFT is 465 with *TLS, 587 with *STARTTLS and a USER, and otherwise 25.',
    default: '*DFT',
  }),
  SECURE: param(type.choice('*STARTTLS', '*TLS', '*NONE'), {
    prompt: 'Encryption',
    help: '*STARTTLS sends nothing until the connection is encrypted. *TLS encrypts from the start. *NONE does not encrypt.',
    default: '*STARTTLS',
  }),
  FROM: param(
    type.orSpecial(
      type.elements({
        address: { type: emailAddress, prompt: 'Email address' },
        name: { type: displayName, prompt: 'Name', default: '*NONE' },
      }),
      '*NONE',
    ),
    { prompt: 'Default sender', help: 'The sender for any user who has no address of their own.', default: '*NONE' },
  ),
  USER: param(optionalText(254), {
    prompt: 'User to sign in as',
    help: 'With *NONE Greenbar does not sign in. Otherwise give PASSWORD, or TOKENURL for OAuth 2.',
    default: '*NONE',
  }),
  PASSWORD: param(optionalSecret(256), { prompt: 'Password', help: 'It is stored encrypted.', default: '*NONE' }),
  RATE: param(type.orSpecial(type.integer(1, 60_000), '*NOMAX'), {
    prompt: 'Most messages a minute',
    help: 'Messages are spaced evenly so as to stay within it.',
    default: '*NOMAX',
  }),
  TOKENURL: param(optionalText(1024, 'URL'), {
    prompt: 'OAuth 2 token URL',
    help: "The provider's token endpoint. With it, Greenbar signs in by OAuth 2 and not by password.",
    default: '*NONE',
  }),
  CLIENTID: param(optionalText(256), {
    prompt: 'OAuth 2 client id',
    help: 'As the provider gave it.',
    default: '*NONE',
  }),
  SECRET: param(optionalSecret(1024), {
    prompt: 'OAuth 2 client secret',
    help: 'It is stored encrypted.',
    default: '*NONE',
  }),
  REFRESH: param(optionalSecret(4096), {
    prompt: 'OAuth 2 refresh token',
    help: 'With *NONE the client credentials grant is used. A new token from the provider replaces this one.',
    default: '*NONE',
  }),
  SCOPE: param(optionalText(1024), { prompt: 'OAuth 2 scope', help: 'As the provider asks.', default: '*NONE' }),
  CACERT: param(type.orSpecial(type.path, '*NONE'), {
    prompt: 'Certificate to trust',
    help: "A stream file with the PEM certificate of the server's issuer, if that is not a public one. It is read once, now.",
    default: '*NONE',
    additional: true,
  }),
  GIVEUP: param(type.integer(1, 720), {
    prompt: 'Hours to keep trying',
    help: 'A message that has failed for this long fails for good, and its sender is told.',
    default: '72',
    additional: true,
  }),
  NFYDLVRY: param(type.orSpecial(emailAddress, '*NONE'), {
    prompt: 'Address to tell of failures',
    help: 'It gets a mail for each message that cannot be delivered.',
    default: '*NONE',
    additional: true,
  }),
};

export const SECRET_ATTRIBUTES = ['PASSWORD', 'SECRET', 'REFRESH'] as const;

export type SmtpSettings = Args<typeof SMTP_ATTRIBUTES> & {
  /** The contents of CACERT. */
  certificate?: string;
  /** Set by ENDMSF. */
  isEnded?: boolean;
};

const KEY = 'mail.smtp';
const DEFAULTS = Object.fromEntries(
  Object.entries(SMTP_ATTRIBUTES).map(([keyword, declared]) => [keyword, defaultOf<unknown>(declared)]),
) as SmtpSettings;

export function smtpSettings(site: Site): SmtpSettings {
  return { ...DEFAULTS, ...site.use(Settings).get<SmtpSettings>(KEY) };
}

export function storeSmtpSettings(site: Site, changes: Partial<SmtpSettings>): void {
  site.use(Settings).set(KEY, { ...smtpSettings(site), ...changes });
}

export function portOf({ PORT, SECURE, USER }: SmtpSettings): number {
  if (PORT !== '*DFT') return PORT;
  if (SECURE === '*TLS') return 465;
  return SECURE === '*STARTTLS' && USER !== '*NONE' ? 587 : 25;
}
