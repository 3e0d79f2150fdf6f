import { definition } from '../../cl/definitions/definition.js';
import { Definitions, describe } from '../../cl/definitions/definitions.js';
import { type Args, description, param } from '../../cl/param.js';
import { template } from '../../cl/types/template.js';
import * as type from '../../cl/types.js';
import { checkDocumentSpecs, DOCUMENT_SPECS } from '../../convert/typed-documents.js';
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { INSERTS_HELP } from '../../core/substitution/substitute.js';
import { alteredByOwner, inUse, refuseWhileNamed } from '../../security/ownership.js';
import { Secrets } from '../../security/secrets.js';
import type { Steering } from '../../spool/trusted-specs.js';
import { FROM, invalidAddress, isAddress, RECIPIENTS_HELP, recipientList } from '../addresses.js';
import { addressLists, listName } from '../lists/address-lists.js';
import { KEEP } from '../log/access.js';
import { isList } from '../recipients.js';

const users = (prompt: string, help: string) =>
  param(type.listOf(type.orSpecial(type.name({ length: type.USER_LENGTH, generic: true }), '*ALL'), 10, '*NONE'), {
    prompt,
    help: `Who, beside its sender and security officers, may ${help}. Names may be generic.`,
    default: '*NONE',
    additional: true,
  });

export const MAIL_OPTIONS = {
  TO: param(recipientList('*NONE'), {
    prompt: 'Recipients',
    help: `${RECIPIENTS_HELP} *SPLUSER is the file's owner, and '{AFTER,E-MAIL:}' the address after that label on its pages.`,
    default: '*NONE',
  }),
  SUBJECT: param(template(255), { prompt: 'Subject', help: `The subject line. ${INSERTS_HELP}`, default: "'&TITLE'" }),
  PARTTYPE: param(type.choice('*PDF', '*INLUNF', '*ATHUNF', '*CSV', '*TSV', '*XLS'), {
    prompt: 'Send the report as',
    help: "A PDF, the message's own text (*INLUNF), a text file (*ATHUNF), or its table as CSV, TSV or an Excel workbook.",
    default: '*PDF',
  }),
  NOTE: param(type.listOf(template(512), 20, '*NONE'), {
    prompt: 'Note',
    help: `Lines of text for the start of the message. ${INSERTS_HELP}`,
    default: '*NONE',
  }),
  PASSWORD: param(type.orSpecial(template(128, { keepsCase: true, isSecret: true }), '*NONE', '*ADRL'), {
    prompt: 'Password for the attachment',
    help:
      'Encrypts with AES-256: a PDF itself, and anything else inside a ZIP. *ADRL is the password of the entry that ' +
      `KEYADRL finds. ${INSERTS_HELP}`,
    default: '*NONE',
    seal: async (value, site) => (value === '*NONE' || value === '*ADRL' ? value : site.use(Secrets).seal(value)),
  }),
  KEYADRL: param(type.orSpecial(listName, '*NONE'), {
    prompt: 'List to look the key up in',
    help: "The mail also goes to the entries of this address list that have the file's key. If none has, it is not sent.",
    default: '*NONE',
  }),
  FROM,
  BCC: param(recipientList('*NONE'), {
    prompt: 'Blind copies',
    help: 'Addresses, users or lists that get a copy of which no one else is told.',
    default: '*NONE',
    additional: true,
  }),
  ATTNAME: param(template(128), {
    prompt: 'Attachment file name',
    help: `Without its type. ${INSERTS_HELP}`,
    default: '*SPLFILE',
  }),
  TRUNCATE: param(type.orSpecial(type.integer(1, 128), '*NOMAX'), {
    prompt: 'Longest file name',
    help: 'The name is cut to this many characters before its type is added.',
    default: '*NOMAX',
    additional: true,
  }),
  ATTTYPE: param(type.orSpecial(type.text(10, { keepsCase: true }), '*PARTYP'), {
    prompt: 'Attachment file type',
    help: 'What follows the full stop in the name. *PARTYP is pdf, txt, csv, tsv or xlsx, to suit PARTTYPE.',
    default: '*PARTYP',
    additional: true,
  }),
  ...DOCUMENT_SPECS,
  SEPNOTE: param(type.yesOrNo, {
    prompt: 'Note as a separate part',
    help: 'For *INLUNF: whether the note and the report are two parts of the message, or one.',
    default: '*YES',
    additional: true,
  }),
  KEEP,
  READERS: users('Who may read it in the log', 'display the message and send it again'),
  CHANGERS: users('Who may change it in the log', 'change its expiry or delete it'),
};

/** How to mail a spooled file. Its password is sealed. */
export type MailOptions = Args<typeof MAIL_OPTIONS> & {
  /** The e-mail spec that they come from. */
  spec?: Steering;
};

function clash(keyword: string, text: string, remedy: string): Failure {
  return new Failure('GBR3160', text, { cause: 'These values do not go together.', remedy, keyword });
}

function listsIn({ TO, BCC }: MailOptions): string[] {
  return [...TO, ...BCC].filter(isList).map(({ address }) => address.toUpperCase());
}

export function checkMailOptions(options: MailOptions, site: Site): void {
  const { TO, BCC, FROM: from, KEYADRL, PASSWORD, PARTTYPE } = options;
  const lists = listsIn(options);
  for (const list of KEYADRL === '*NONE' ? lists : [...lists, KEYADRL])
    site.use(Definitions).require(addressLists, list);
  for (const { address } of [...TO, ...BCC, from]) {
    if (address.includes('@') && !/[&{*]/.test(address) && !isAddress(address)) throw invalidAddress(address);
  }
  checkDocumentSpecs(site, options);
  if (PASSWORD !== '*NONE' && PARTTYPE === '*INLUNF') {
    throw clash('PASSWORD', 'A report in the text of a message cannot be encrypted.', 'Use PARTTYPE(*ATHUNF) or *PDF.');
  }
  if (PASSWORD === '*ADRL' && KEYADRL === '*NONE') {
    throw clash('KEYADRL', 'PASSWORD(*ADRL) needs a list to look in.', 'Give KEYADRL.');
  }
}

export const emailSpecs = definition({
  type: '*EMLSPEC',
  noun: 'e-mail spec',
  help: 'An e-mail spec says to whom a report is mailed, and in what form. EMLSPLE, monitors, bursts and bundles name one.',
  keyword: 'EMLSPEC',
  suffix: 'EMLSPEC',
  attributes: { ...MAIL_OPTIONS, TEXT: description },
  listed: { PARTTYPE: 10, SUBJECT: 24, TEXT: 20 },
  authorize: alteredByOwner('e-mail spec'),
  check: ({ attributes }, site) => checkMailOptions(attributes, site),
  deleting: (spec, site) => refuseWhileNamed(site, '*EMLSPEC', spec),
});

export function refuseWhileAddressed(site: Site, list: string): void {
  const spec = site
    .use(Definitions)
    .list(emailSpecs)
    .find(({ attributes }) => listsIn(attributes).includes(list));
  if (spec) throw inUse(describe(emailSpecs, spec), list);
}

export const emailSpecParam = (help: string) =>
  param(type.orSpecial(type.name({ of: emailSpecs.type }), '*NONE'), { prompt: 'E-mail spec', help, default: '*NONE' });

/** Nothing for *NONE. */
export function emailSpecNamed(site: Site, name: string): MailOptions | undefined {
  if (name === '*NONE') return undefined;
  const { attributes, owner } = site.use(Definitions).require(emailSpecs, name);
  return { ...attributes, spec: { name, owner } };
}
