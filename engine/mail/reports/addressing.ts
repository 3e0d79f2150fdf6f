import { Definitions } from '../../cl/definitions/definitions.js';
import type { Session } from '../../cl/session.js';
import { partsOf, type ReportPart } from '../../convert/burst/split.js';
import type { Place } from '../../core/substitution/page-text.js';
import { type Source, substitute } from '../../core/substitution/substitute.js';
import { piecesOf } from '../../core/substitution/template.js';
import { CurrentJob } from '../../jobs/current-job.js';
import { Secrets } from '../../security/secrets.js';
import type { SpooledFile } from '../../spool/spooled-file.js';
import { firstPageLines, valuesOf } from '../../spool/substitution.js';
import { requireTrusted, type Steering } from '../../spool/trusted-specs.js';
import type { Mailbox, Recipient } from '../addresses.js';
import { AddressEntries, addressLists, type Entry } from '../lists/address-lists.js';
import { distinct, isList, noAddress, recipientsOf, senderOf } from '../recipients.js';
import type { MailOptions } from './email-specs.js';

export interface Addressing {
  from: Mailbox;
  recipients: Recipient[];
  password?: string;
  source: Source;
}

/** What addressing needs to know of a file's pages. */
export type PageFacts = Pick<ReportPart, 'lines' | 'addressLines' | 'hasRivalAddresses' | 'pages'>;

/** The places on a page that recipients are read from. */
export function addressPlaces({ TO, BCC }: MailOptions): Place[] {
  const pieces = [...TO, ...BCC].flatMap(({ address }) => piecesOf(address));
  return pieces.flatMap(({ insert }) => (insert?.kind === 'page' ? [insert.place] : []));
}

/** Where the address is on the pages, all are read: a report that was never burst must not go to its first customer. */
export async function pageFactsOf(
  { site }: Session,
  file: SpooledFile,
  options: MailOptions,
  signal: AbortSignal,
): Promise<PageFacts> {
  const addresses = addressPlaces(options);
  if (addresses.length > 0) {
    for await (const whole of partsOf(site, file.span, { addresses }, { bytes: file.size, signal })) return whole;
  }
  return { lines: await firstPageLines(site, file.span), hasRivalAddresses: false };
}

function entriesFor({ site }: Session, { extras: { key } }: SpooledFile, list: string): Entry[] {
  if (list === '*NONE') return [];
  const entries = key ? site.use(AddressEntries).withKey(list, key) : [];
  if (entries.length > 0) return entries;
  const remedy = key ? `Add the key to an entry with WRKADRLE ${list}.` : 'Burst the report, or give KEYADRL(*NONE).';
  throw noAddress(key ? `Its key is not in address list ${list}.` : `It has no key to look up in ${list}.`, remedy);
}

function passwordFor({ site }: Session, sealed: string, entries: readonly Entry[], source: Source): string | undefined {
  if (sealed === '*NONE') return undefined;
  const secrets = site.use(Secrets);
  if (sealed === '*ADRL') {
    const passwords = new Set(
      entries.filter(({ password }) => password !== '*NONE').map(({ password }) => secrets.open(password)),
    );
    const [only] = passwords;
    if (only && passwords.size === 1) return only;
    const fault = only ? 'Its entries in the list have different passwords.' : 'Its entry in the list has no password.';
    throw noAddress(fault, 'Give it one with CHGADRLE PASSWORD.');
  }
  const written = secrets.open(sealed);
  const isBlank = (piece: string): boolean => substitute(piece, source, 'text') === '';
  if (written === '' || piecesOf(written).some((piece) => piece.insert && isBlank(piece.written))) {
    throw noAddress('The text for its password is missing.', 'Give a password with EMLSPLE PASSWORD.');
  }
  return substitute(written, source, 'text');
}

/** The spec and the address lists that choose the recipients. */
function steeringOf({ site }: Session, { spec, KEYADRL, TO, BCC }: MailOptions): Steering[] {
  const lists = [KEYADRL, ...[...TO, ...BCC].filter(isList).map(({ address }) => address.toUpperCase())];
  return [spec, ...lists.map((name) => site.use(Definitions).find(addressLists, name))].flatMap((each) => each ?? []);
}

/** Works out who gets a file, or throws to say why that is not certain. It sends nothing. */
export function addressingOf(session: Session, file: SpooledFile, options: MailOptions, facts: PageFacts): Addressing {
  if (facts.hasRivalAddresses) {
    throw noAddress(
      'Its pages name different e-mail addresses.',
      'Burst it with BSTSPLF, or give the address with EMLSPLE TO.',
    );
  }
  const source = { now: session.use(CurrentJob).now(), values: valuesOf(file), lines: facts.lines };
  const addressSource = { ...source, lines: facts.addressLines ?? facts.lines };
  requireTrusted(session, file, steeringOf(session, options));
  const entries = entriesFor(session, file, options.KEYADRL);
  const named = [
    ...entries.map(({ address, name, kind }) => ({ address, name, kind })),
    ...recipientsOf(options.TO, session, addressSource),
  ];
  const blind = recipientsOf(options.BCC, session, addressSource).map((each): Recipient => ({ ...each, kind: '*BCC' }));
  const recipients = distinct([...named, ...blind]);
  if (recipients.length === 0)
    throw noAddress('The mail has no recipient.', 'Give TO, or an e-mail spec that has one.');
  const password = passwordFor(session, options.PASSWORD, entries, source);
  return { from: senderOf(options.FROM, session, source), recipients, password, source };
}
