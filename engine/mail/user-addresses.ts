import { definition } from '../cl/definitions/definition.js';
import { Definitions } from '../cl/definitions/definitions.js';
import { param } from '../cl/param.js';
import { USER_LENGTH } from '../cl/types.js';
import type { Site } from '../core/site.js';
import { requireSpecial } from '../security/authority.js';
import { userProfiles } from '../security/profiles.js';
import { displayName, emailAddress, type Mailbox, nameOrBlank } from './addresses.js';

export const userAddresses = definition({
  type: '*EMLADR',
  noun: 'user address',
  help: "A user's own e-mail address: their mail comes from it, and mail for them goes to it. The user needs no profile.",
  keyword: 'USER',
  suffix: 'EMLADR',
  commandNames: { create: 'ADDEMLADR', delete: 'RMVEMLADR', copy: null },
  nameLength: USER_LENGTH,
  attributes: {
    EMAIL: param(emailAddress, { prompt: 'Email address', help: "The user's address.", required: true }),
    NAME: param(displayName, {
      prompt: 'Name',
      help: "The name that is shown with it. With *NONE, the text of the user's profile.",
      default: '*NONE',
    }),
  },
  listed: { EMAIL: 32, NAME: 22 },

  authorize(action, session, { name }) {
    if (action !== 'display' && name !== session.user)
      requireSpecial(session, "alter another user's address", '*SECADM');
  },
});

export function mailboxOf(site: Site, user: string): Mailbox | undefined {
  const definitions = site.use(Definitions);
  const own = definitions.find(userAddresses, user)?.attributes;
  if (!own) return undefined;
  return {
    address: own.EMAIL,
    name: nameOrBlank(own.NAME) || (definitions.find(userProfiles, user)?.attributes.TEXT ?? ''),
  };
}
