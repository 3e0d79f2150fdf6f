import type { Session } from '../cl/session.js';
import { USER_LENGTH } from '../cl/types.js';
import { Failure } from '../core/messages.js';
import { isName } from '../core/names.js';
import { readsPage, type Source, substitute } from '../core/substitution/substitute.js';
import { type Addressee, invalidAddress, isAddress, type Mailbox, nameOrBlank, type Recipient } from './addresses.js';
import { AddressEntries } from './lists/address-lists.js';
import { mailboxOf } from './user-addresses.js';

export function noAddress(text: string, remedy: string): Failure {
  return new Failure('GBR3111', text, { cause: 'Nothing is mailed unless every recipient is known.', remedy });
}

/** Without a source, as in SNDCMNMSG, nothing is an insert. */
function filled(text: string, source?: Source): string {
  return source ? substitute(text, source, 'text').trim() : text;
}

function mailboxFor(written: string, session: Session, source?: Source): Mailbox {
  // @compat SpoolOrganizer's *JOBUSER is the user of the sending job, in an address though not in a subject.
  const text = written === '*CURRENT' || written === '*JOBUSER' ? session.user : filled(written, source);
  if (isAddress(text)) return { address: text, name: '' };
  if (text === '') throw noAddress('No e-mail address was found on its pages.', 'Give the address with EMLSPLE TO.');
  // Stray text on a page must not pass for the name of a user, nor show in a message that others can read.
  if (source && readsPage(written)) {
    throw noAddress('The e-mail address on its pages is not valid.', 'Give the address with EMLSPLE TO.');
  }
  if (!isName(text.toUpperCase(), USER_LENGTH)) throw invalidAddress(text);
  const user = text.toUpperCase();
  const mailbox = mailboxOf(session.site, user);
  if (mailbox) return mailbox;
  throw new Failure('CMQ9105', `Unable to identify email address for ${user}.`, {
    cause: 'It is not an address, which has an @, nor a user who has one.',
    remedy: `Give an address, or run ADDEMLADR USER(${user}).`,
  });
}

export const isList = ({ name, kind }: Addressee): boolean => kind === '*ADRL' || name === '*ADRL';

function expanded(addressee: Addressee, session: Session, source?: Source): Recipient[] {
  const { address, name, kind } = addressee;
  if (kind !== '*ADRL' && name !== '*ADRL') {
    const mailbox = mailboxFor(address, session, source);
    return [{ address: mailbox.address, name: filled(nameOrBlank(name), source) || mailbox.name, kind }];
  }
  // A list's name takes no inserts, or a page could choose a whole list of recipients.
  const list = address.toUpperCase();
  const entries = session.site.use(AddressEntries).all(list);
  if (entries.length === 0) throw noAddress(`Address list ${list} is empty.`, `Add to it with WRKADRLE ${list}.`);
  return entries.map((entry) => ({
    address: entry.address,
    name: entry.name,
    kind: kind === '*CC' || kind === '*BCC' ? kind : entry.kind,
  }));
}

/** Whoever is named twice gets the mail once, as they were first named. */
export function distinct(recipients: readonly Recipient[]): Recipient[] {
  const seen = new Set<string>();
  return recipients.filter(({ address }) => !seen.has(address.toLowerCase()) && seen.add(address.toLowerCase()));
}

export function recipientsOf(addressees: readonly Addressee[], session: Session, source?: Source): Recipient[] {
  return distinct(addressees.flatMap((addressee) => expanded(addressee, session, source)));
}

/** An empty address stands for the FROM of CHGSMTPA, which need not be set until the mail goes. */
export function senderOf({ address, name }: Mailbox, session: Session, source?: Source): Mailbox {
  const user = address === '*SPLUSER' ? source?.values?.USER : /^\*(CURRENT|JOBUSER)$/.test(address) && session.user;
  const mailbox = user
    ? (mailboxOf(session.site, user) ?? { address: '', name: '' })
    : mailboxFor(address, session, source);
  return { address: mailbox.address, name: filled(nameOrBlank(name), source) || mailbox.name };
}
