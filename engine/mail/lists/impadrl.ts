import { buffer } from 'node:stream/consumers';
import { type Context, command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { type Args, description, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { completion, counted, information } from '../../core/messages.js';
import { toName } from '../../core/names.js';
import { Secrets } from '../../security/secrets.js';
import { readStreamFile } from '../stream-file.js';
import { ADRL, AddressEntries, addressLists, LIST_NAME_LENGTH, listName } from './address-lists.js';
import { entriesInCsv } from './csv-entries.js';

const PARAMS = {
  ADRL: { ...ADRL, help: 'The list to fill. It is created if it does not exist.' },
  FROMSTMF: param(type.path, {
    prompt: 'From CSV file',
    help: 'Its columns are address, name, type, key and password, in that order or under headings. Only the address is needed.',
    required: true,
  }),
  MBROPT: param(type.choice('*ADD', '*REPLACE'), {
    prompt: 'Add or replace entries',
    help: '*ADD keeps the addresses that the file does not have. *REPLACE removes them.',
    default: '*ADD',
  }),
  TEXT: description,
};

async function importList(args: Args<typeof PARAMS>, { site, session, say }: Context): Promise<void> {
  const found = await entriesInCsv(await buffer(readStreamFile(session, args.FROMSTMF)));
  for (const entry of found) entry.password = entry.password ? await site.use(Secrets).seal(entry.password) : '*NONE';
  const [definitions, entries] = [site.use(Definitions), site.use(AddressEntries)];
  site.db.transaction(() => {
    if (!definitions.find(addressLists, args.ADRL)) definitions.create(addressLists, args.ADRL, session.user);
    entries.requireAlterable(args.ADRL, session);
    if (args.TEXT) definitions.change(addressLists, args.ADRL, { TEXT: args.TEXT });
    // A key belongs to whom the file says. Left with its former address too, it would send them the new one's reports.
    const keys = JSON.stringify(found.flatMap((entry) => entry.keys));
    site.db.run('DELETE FROM address_keys WHERE list = ? AND key IN (SELECT value FROM json_each(?))', args.ADRL, keys);
    if (args.MBROPT === '*REPLACE') entries.remove(args.ADRL);
    for (const entry of found) {
      entries.put(args.ADRL, {
        ...entry,
        keys: [...(entries.find(args.ADRL, entry.address)?.keys ?? []), ...entry.keys],
      });
    }
  });
  say(completion('GBR3128', `${counted(found.length, 'address', 'addresses')} imported into ${args.ADRL}.`));
}

export const IMPADRL = command({
  name: 'IMPADRL',
  title: 'Import Address List',
  help: 'Fills an address list from a CSV file, whole or not at all.',
  params: PARAMS,
  positional: 2,
  run: importList,
});

const unused = (prompt: string) =>
  param(type.orSpecial(type.text(255), '*SYS'), {
    prompt,
    help: 'It has no effect here: the file holds whole addresses.',
    default: '*SYS',
    additional: true,
  });

export const CVTDSTADRL = command({
  name: 'CVTDSTADRL',
  title: 'Convert Distribution List',
  help: 'Makes an address list of a SNADS distribution list that has been exported to a CSV file. See IMPADRL.',
  params: {
    DSTL: param(type.listOf(type.text(8), 2), {
      prompt: 'Distribution list',
      help: 'Its name, in two parts.',
      required: true,
    }),
    ADRL: param(type.orSpecial(listName, '*DSTL'), {
      prompt: 'Address list',
      help: '*DSTL joins the two parts with an underscore.',
      default: '*DSTL',
    }),
    FROMSTMF: PARAMS.FROMSTMF,
    TEXT: description,
    HOSTNAME: unused('Host name'),
    DOMAIN: unused('Domain name'),
  },
  positional: 2,
  run({ DSTL, ADRL: list, FROMSTMF, TEXT, HOSTNAME, DOMAIN }, context) {
    if (HOSTNAME !== '*SYS' || DOMAIN !== '*SYS') {
      context.say(information('GBR3129', 'HOSTNAME and DOMAIN have no effect here.'));
    }
    const name = list === '*DSTL' ? toName(DSTL.join('_'), 'DSTL', LIST_NAME_LENGTH) : list;
    return importList({ ADRL: name, FROMSTMF, TEXT, MBROPT: '*ADD' }, context);
  },
});
