import { param } from '../cl/param.js';
import { template } from '../cl/types/template.js';
import * as type from '../cl/types.js';
import { Failure } from '../core/messages.js';
import { fit, printable } from '../core/text.js';

export interface Mailbox {
  address: string;
  name: string;
}

export type RecipientKind = '*PRI' | '*CC' | '*BCC';

export interface Recipient extends Mailbox {
  kind: RecipientKind;
}

const ATOM = "[A-Za-z0-9#$&'*+/=?^_`{|}~-]+";
const LABEL = '[\\p{L}\\p{N}](?:[\\p{L}\\p{N}-]*[\\p{L}\\p{N}])?';
/** One plain address. Lists, comments, quoting, and the % and ! that route mail onward are all left out. */
const ADDRESS = new RegExp(`^${ATOM}(?:\\.${ATOM})*@${LABEL}(?:\\.${LABEL})+$`, 'u');
const LONGEST_ADDRESS = 254;

export function isAddress(text: string): boolean {
  return text.length <= LONGEST_ADDRESS && ADDRESS.test(text);
}

export function invalidAddress(text: string): Failure {
  return new Failure('GBR3110', `${fit(printable(text), 40).trimEnd()} is not a valid e-mail address.`, {
    cause: 'It must be one address, as in name@example.com, with no blanks or commas.',
    remedy: 'Correct the address.',
  });
}

export const emailAddress = type.scalar({
  hint: 'E-mail address',
  length: LONGEST_ADDRESS,
  isText: true,
  id: 'GBR3110',
  expected: 'one e-mail address, as in name@example.com',
  read: ({ text }) => (isAddress(text.trim()) ? text.trim() : undefined),
});

export const displayName = type.orSpecial(type.text(128, { keepsCase: true }), '*NONE');

export const nameOrBlank = (name: string): string => (name === '*NONE' ? '' : name);

/** An address, a user, a list, or inserts that give one of those. Which it is shows when the mail is made. */
const addressee = type.orSpecial(
  template(LONGEST_ADDRESS, { hint: 'Address, user', keepsCase: true }),
  '*CURRENT',
  '*JOBUSER',
  '*SPLUSER',
);

const recipient = type.elements({
  address: { type: addressee, prompt: 'Email address' },
  name: { type: type.orSpecial(displayName, '*ADRL'), prompt: 'Name', default: '*NONE' },
  kind: { type: type.choice('*PRI', '*CC', '*BCC', '*ADRL'), prompt: 'Type', default: '*PRI' },
});

/** A recipient as it is written in a command. */
export type Addressee = ReturnType<typeof recipient.parse>;

export const recipientList = (empty?: string) => type.listOf(recipient, 32, empty);

export const RECIPIENTS_HELP =
  'Each is an address, or a user who has one (WRKEMLADR), with a name to show and a type: primary, copy or ' +
  'blind copy. An address list is written (SALES *ADRL *ADRL).';

const sender = type.elements({
  address: { type: addressee, prompt: 'Email address', default: '*CURRENT' },
  name: { type: displayName, prompt: 'Name', default: '*NONE' },
});

export const FROM = param(
  // @compat Communiqué's guide writes the sender in two pairs of parentheses.
  {
    ...sender,
    parse: (nodes) => sender.parse(nodes[0]?.kind === 'group' && nodes.length === 1 ? nodes[0].items : nodes),
  },
  {
    prompt: 'Sender',
    help: '*CURRENT is your own address or, if you have none, the FROM of CHGSMTPA. Replies go to the sender.',
    default: '*CURRENT',
  },
);
