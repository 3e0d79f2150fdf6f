import { type Context, command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { description, orSame, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { completion, counted } from '../../core/messages.js';
import { ADRL, AddressEntries, addressLists, LIST_NAME_LENGTH, listName } from './address-lists.js';

/** An address that the other list has already stays as it is there. Returns how many were copied. */
function copyEntries(from: string, to: string, { site, session }: Context): number {
  const entries = site.use(AddressEntries);
  const isOwn = site.use(Definitions).require(addressLists, from).owner === session.user;
  const missing = entries.all(from).filter(({ address }) => !entries.find(to, address));
  for (const entry of missing) entries.put(to, isOwn ? entry : { ...entry, password: '*NONE' });
  return missing.length;
}

const inEntries = (count: number): string => counted(count, 'entry', 'entries');

export const CPYADRL = command({
  name: 'CPYADRL',
  title: 'Copy Address List',
  help: 'Creates an address list from another. Passwords are copied only from a list of your own.',
  params: {
    FROMADRL: { ...ADRL, prompt: 'From address list' },
    TOADRL: param(type.name({ length: LIST_NAME_LENGTH }), {
      prompt: 'To address list',
      help: 'The name of the new list.',
      required: true,
    }),
    TEXT: orSame(description),
    CPYADRLE: param(type.yesOrNo, {
      prompt: 'Copy address list entries?',
      help: 'With *NO the new list is empty.',
      default: '*YES',
    }),
  },
  positional: 2,
  run({ FROMADRL, TOADRL, TEXT, CPYADRLE: withEntries }, context) {
    const { site, session, say } = context;
    const definitions = site.use(Definitions);
    const from = definitions.require(addressLists, FROMADRL);
    const copied = site.db.transaction(() => {
      definitions.create(addressLists, TOADRL, session.user, { TEXT: TEXT ?? from.attributes.TEXT });
      return withEntries ? copyEntries(FROMADRL, TOADRL, context) : 0;
    });
    say(completion('GBR3125', `Address list ${TOADRL} created with ${inEntries(copied)}.`));
  },
});

export const CPYADRLE = command({
  name: 'CPYADRLE',
  title: 'Copy Address List Entries',
  help: 'Adds the entries of one address list to another. An address that is in both stays as it is.',
  params: {
    FROMADR: param(listName, { prompt: 'From address list', help: 'The list to copy from.', required: true }),
    TOADR: param(listName, { prompt: 'To address list', help: 'The list to add to.', required: true }),
  },
  positional: 2,
  run({ FROMADR, TOADR }, context) {
    context.site.use(AddressEntries).requireAlterable(TOADR, context.session);
    const copied = context.site.db.transaction(() => copyEntries(FROMADR, TOADR, context));
    context.say(completion('GBR3126', `${inEntries(copied)} copied to address list ${TOADR}.`));
  },
});
