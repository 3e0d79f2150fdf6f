import { quote } from '../../engine/cl/syntax.js';
import { addressLists } from '../../engine/mail/lists/address-lists.js';
import { type EntryRow, entryList } from '../../engine/mail/lists/wrkadrle.js';
import { mailList } from '../../engine/mail/log/wrksntml.js';
import { definitionScreenWith } from '../definition-options.js';
import { ALERT, CAUTION, type Style } from '../display/canvas.js';
import { listScreen, type Screen } from '../screen.js';

const addressListsScreen = definitionScreenWith(addressLists, {
  1: { label: 'Create', command: () => 'CRTADRL', prompt: true },
  3: { label: 'Copy', command: ({ name }) => `CPYADRL FROMADRL(${name})`, prompt: true },
  6: { label: 'Print list entries', command: ({ name }) => `WRKADRLE ADRL(${name}) OUTPUT(*PRINT)` },
  8: { label: 'Work with list entries', command: ({ name }) => `WRKADRLE ADRL(${name})` },
  9: { label: 'Import', command: ({ name }) => `IMPADRL ADRL(${name})`, prompt: true },
});

const onEntry =
  (name: string) =>
  ({ list, email }: EntryRow): string =>
    `${name} ADRL(${list}) EMAIL(${quote(email)})`;

const entriesScreen = listScreen(entryList, {
  views: [
    ['email', 'name', 'type', 'keys'],
    ['email', 'password', 'keys'],
  ],
  options: {
    1: { label: 'Add', command: ({ list }) => `ADDADRLE ADRL(${list})`, prompt: true },
    2: { label: 'Change', command: onEntry('CHGADRLE'), prompt: true },
    4: { label: 'Remove', command: onEntry('RMVADRLE') },
    5: { label: 'Display', command: onEntry('DSPADRLE') },
    6: { label: 'Print', command: (row) => `${onEntry('DSPADRLE')(row)} OUTPUT(*PRINT)` },
  },
  keys: [{ key: 'F6', label: 'Add', command: (view) => `?ADDADRLE ADRL(${view.options.about?.ADRL})` }],
});

const MAIL_STYLES: Record<string, Style> = { WAITING: CAUTION, FAILED: ALERT, UNSURE: ALERT };

const sentMailScreen = listScreen(mailList, {
  views: [
    ['id', 'status', 'to', 'subject'],
    ['id', 'status', 'reply'],
    ['id', 'user', 'date', 'time', 'expires', 'subject'],
  ],
  whenWide: ['user', 'date', 'time'],
  options: {
    2: { label: 'Change', command: ({ id }) => `CHGSNTML MAIL(${id})`, prompt: true },
    4: { label: 'Delete', command: ({ id }) => `DLTSNTML MAIL(${id})` },
    5: { label: 'Display', command: ({ id }) => `DSPSNTML MAIL(${id})` },
    6: { label: 'Resend, or try now', command: ({ id }) => `RSNSNTML MAIL(${id})` },
    7: { label: 'Send to others', command: ({ id }) => `RSNSNTML MAIL(${id})`, prompt: true },
  },
  keys: [{ key: 'F6', label: 'Send', command: () => '?SNDCMNMSG' }],
  style: (row, column) => (column === 'status' ? MAIL_STYLES[row.status] : undefined),
});

export const MAIL_SCREENS: readonly Screen[] = [addressListsScreen, entriesScreen, sentMailScreen];
