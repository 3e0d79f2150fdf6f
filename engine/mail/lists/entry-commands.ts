import { command } from '../../cl/command.js';
import { given, orSame, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { DetailsView } from '../../cl/views/details.js';
import { completion, Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { sealSecret } from '../../security/secrets.js';
import { displayName, emailAddress, nameOrBlank } from '../addresses.js';
import { ADRL, AddressEntries, type Entry } from './address-lists.js';
import { entryList, entryRow } from './wrkadrle.js';

const EMAIL = param(emailAddress, { prompt: 'Email address', help: 'A list holds each address once.', required: true });
const NAME = param(displayName, { prompt: 'Name', help: 'The person or the organization.', default: '*NONE' });
const TYPE = param(type.choice('*PRI', '*CC', '*BCC'), {
  prompt: 'Type',
  help: 'A primary recipient, one who gets a copy, or one who gets a copy that the others are not told of.',
  default: '*PRI',
});
const KEY = param(type.listOf(type.text(128, { keepsCase: true }), 300, '*NONE'), {
  prompt: 'Burst keys',
  help: 'The parts of a burst report that go to this address, by their keys exactly as printed: customer numbers, say.',
  default: '*NONE',
});
const PASSWORD = param(type.orSpecial(type.secret(), '*NONE'), {
  prompt: 'Password for attachments',
  help: 'Protects what is sent to this address under an e-mail spec that has PASSWORD(*ADRL).',
  default: '*NONE',
});

function requireEntry(site: Site, list: string, address: string): Entry {
  const entry = site.use(AddressEntries).find(list, address);
  if (entry) return entry;
  throw new Failure('GBR3121', `${address} is not in address list ${list}.`, {
    cause: 'The list has no entry with that address.',
    remedy: `WRKADRLE ${list} shows its entries.`,
    keyword: 'EMAIL',
  });
}

export const ADDADRLE = command({
  name: 'ADDADRLE',
  title: 'Add Address List Entry',
  help: 'Adds one address to an address list.',
  params: { ADRL, EMAIL, NAME, TYPE, KEY, PASSWORD },
  positional: 4,
  async run(args, { site, session, say }) {
    const entries = site.use(AddressEntries);
    const password = await sealSecret(args.PASSWORD, site);
    entries.requireAlterable(args.ADRL, session);
    if (entries.find(args.ADRL, args.EMAIL)) {
      throw new Failure('GBR3120', `${args.EMAIL} is in address list ${args.ADRL} already.`, {
        cause: 'A list holds each address once.',
        remedy: 'Change the entry with CHGADRLE. One entry can have many keys.',
        keyword: 'EMAIL',
      });
    }
    entries.put(args.ADRL, {
      address: args.EMAIL,
      name: nameOrBlank(args.NAME),
      kind: args.TYPE,
      keys: args.KEY,
      password,
    });
    say(completion('GBR3122', `${args.EMAIL} added to address list ${args.ADRL}.`));
  },
});

export const CHGADRLE = command({
  name: 'CHGADRLE',
  title: 'Change Address List Entry',
  help: 'Changes one entry of an address list.',
  params: { ADRL, EMAIL, NAME: orSame(NAME), TYPE: orSame(TYPE), KEY: orSame(KEY), PASSWORD: orSame(PASSWORD) },
  positional: 4,
  current({ ADRL: list = '', EMAIL: address = '' }, { site }) {
    const { name, kind, keys } = requireEntry(site, list, address);
    return { NAME: name || '*NONE', TYPE: kind, KEY: keys };
  },
  async run(args, { site, session, say }) {
    const password = args.PASSWORD && (await sealSecret(args.PASSWORD, site));
    site.use(AddressEntries).requireAlterable(args.ADRL, session);
    const changes = given({ name: args.NAME && nameOrBlank(args.NAME), kind: args.TYPE, keys: args.KEY, password });
    site.use(AddressEntries).put(args.ADRL, { ...requireEntry(site, args.ADRL, args.EMAIL), ...changes });
    say(completion('GBR3123', `${args.EMAIL} changed in address list ${args.ADRL}.`));
  },
});

export const RMVADRLE = command({
  name: 'RMVADRLE',
  title: 'Remove Address List Entry',
  help: 'Removes one address from an address list.',
  params: { ADRL, EMAIL },
  positional: 2,
  run(args, { site, session, say }) {
    site.use(AddressEntries).requireAlterable(args.ADRL, session);
    site.use(AddressEntries).remove(args.ADRL, requireEntry(site, args.ADRL, args.EMAIL).address);
    say(completion('GBR3124', `${args.EMAIL} removed from address list ${args.ADRL}.`));
  },
});

export const DSPADRLE = command({
  name: 'DSPADRLE',
  title: 'Display Address List Entry',
  help: 'Shows one entry of an address list.',
  params: { ADRL, EMAIL },
  positional: 2,
  run(args, { site }) {
    requireEntry(site, args.ADRL, args.EMAIL);
    const read = () => {
      const row = entryRow(args.ADRL, requireEntry(site, args.ADRL, args.EMAIL));
      const facts = Object.values(entryList.columns).map(({ heading, help, value }) => ({
        label: heading,
        value: String(value(row)),
        help,
      }));
      return { facts: [{ label: 'Address list', value: args.ADRL }, ...facts], row };
    };
    const change = `CHGADRLE ADRL(${args.ADRL}) EMAIL(${emailAddress.format(args.EMAIL)})`;
    return new DetailsView('Display Address List Entry', read, change);
  },
});
