import { definition } from '../cl/definitions/definition.js';
import { description, param } from '../cl/param.js';
import * as type from '../cl/types.js';
import { Failure } from '../core/messages.js';
import {
  authoritiesOf,
  groupsOf,
  identityOf,
  NETWORK_SENDER,
  requireSpecial,
  SECURITY_OFFICER,
  SPECIAL_AUTHORITIES,
  SYSTEM_OWNER,
} from './authority.js';
import { checkGroups, GROUP_ATTRIBUTES, refuseIfGroup } from './groups.js';
import { Grants } from './objects/grants.js';
import { hashPassword } from './passwords.js';
import { PROFILE_DEFAULTS } from './profile-defaults.js';
import { publicKey } from './public-keys.js';
import { CLASS_ATTRIBUTES } from './security-classes.js';

export const NO_PASSWORD = '*NONE';

export async function sealPassword(password: string): Promise<string> {
  if (password !== '') return password === NO_PASSWORD ? password : hashPassword(password);
  throw new Failure('GBR0401', 'A password cannot be empty.', {
    cause: 'Anyone could sign on with it.',
    remedy: 'Give a password, or *NONE to allow only a public key.',
    keyword: 'PASSWORD',
  });
}

function officerIsFixed(what: string): Failure {
  return new Failure('GBR0402', `${SECURITY_OFFICER} cannot ${what}.`, {
    cause: 'It is the profile of the local terminal, and the way back in when all others fail.',
    remedy: 'To keep it off the network, give it PASSWORD(*NONE) and SSHKEY(*NONE).',
  });
}

export const userProfiles = definition({
  type: '*USRPRF',
  noun: 'user profile',
  help: 'A user profile lets a person or a script sign on over SSH, and says what they may do.',
  keyword: 'USRPRF',
  suffix: 'USRPRF',
  nameLength: type.USER_LENGTH,
  messageIds: { missing: 'CPF2204', exists: 'CPF2214' },
  attributes: {
    PASSWORD: param(type.orSpecial(type.secret(), NO_PASSWORD), {
      prompt: 'User password',
      help: 'The password for SSH, in which letter case matters. With *NONE the user can sign on only with a key.',
      default: NO_PASSWORD,
      seal: sealPassword,
    }),
    SSHKEY: param(type.listOf(publicKey, 20, '*NONE'), {
      prompt: 'SSH public keys',
      help: 'Keys that may sign on as this user. Each is the line in a file such as ~/.ssh/id_ed25519.pub.',
      default: '*NONE',
      personal: true,
    }),
    STATUS: param(type.choice('*ENABLED', '*DISABLED'), {
      prompt: 'Status',
      help: 'A disabled profile cannot sign on over SSH.',
      default: '*ENABLED',
    }),
    USRCLS: param(type.choice('*USER', '*SYSOPR', '*PGMR', '*SECADM', '*SECOFR'), {
      prompt: 'User class',
      help:
        '*USER and *PGMR work with their own files. *SYSOPR also controls queues and writers. ' +
        '*SECADM manages profiles. *SECOFR may do anything.',
      default: '*USER',
    }),
    ...GROUP_ATTRIBUTES,
    LMTCPB: param(type.choice('*NO', '*PARTIAL', '*YES'), {
      prompt: 'Limit capabilities',
      help: 'With *YES the user works through menus and list options, and cannot type or script commands. *PARTIAL is the same as *NO here.',
      default: '*NO',
    }),
    INLMNU: param(type.orSpecial(type.inAnyLibrary(type.name()), '*SIGNOFF'), {
      prompt: 'Initial menu',
      help: 'The menu at which the user starts, such as HELPDESK. *SIGNOFF ends the green screen at once, for a profile that only runs scripts.',
      default: 'MAIN',
      additional: true,
    }),
    TEXT: description,
    SPCAUT: param(
      type.orSpecial(type.listOf(type.choice(...SPECIAL_AUTHORITIES), SPECIAL_AUTHORITIES.length, '*NONE'), '*USRCLS'),
      {
        prompt: 'Special authority',
        help:
          '*SPLCTL controls and reads every spooled file. *JOBCTL controls writers, and queues that have ' +
          'OPRCTL(*YES). *SECADM manages profiles. *IOSYSCFG sets up printers. *ALLOBJ changes any object. ' +
          '*AUDIT reads the audit log. *SAVSYS saves and restores. *USRCLS gives those of the user class.',
        default: '*USRCLS',
        additional: true,
      },
    ),
    ...PROFILE_DEFAULTS,
    ...CLASS_ATTRIBUTES,
    HDGSPC: param(type.orSpecial(type.name({ of: '*HDGSPC', length: type.USER_LENGTH }), '*GRPPRF', '*DFT'), {
      prompt: 'Heading specification',
      help: "The columns of the user's lists of spooled files. *GRPPRF takes the group's. *DFT, or a name that is not defined, gives the standard ones.",
      default: '*GRPPRF',
      additional: true,
    }),
  },
  listed: { USRCLS: 8, GRPPRF: 10, STATUS: 9, TEXT: 22 },

  authorize(action, session, profile, proposed) {
    if (action === 'display' && profile.name === session.user) return;
    requireSpecial(session, `${action} user profiles`, '*SECADM');
    if (action === 'display') return;
    const classesOf = ({ attributes }: typeof profile): string => `${attributes.READSEC}/${attributes.CHANGESEC}`;
    if (proposed && classesOf(proposed) !== (action === 'create' ? '*PUBLIC/*PUBLIC' : classesOf(profile)))
      requireSpecial(session, 'give security classes', '*SPLCTL');
    // Otherwise an administrator could make, or take over, a profile that is stronger than their own.
    for (const { attributes } of [profile, proposed ?? profile]) {
      const inherited = groupsOf(attributes).flatMap((user) => identityOf({ site: session.site, user }).special);
      for (const authority of [...authoritiesOf(attributes), ...inherited])
        requireSpecial(session, `${action} a profile that has ${authority}`, authority);
    }
  },

  check({ name, attributes }, site) {
    if (name === SYSTEM_OWNER) {
      throw new Failure('GBR0405', `${SYSTEM_OWNER} cannot be the name of a profile.`, {
        cause: 'It owns what a site has from the start, and what deleted profiles have left.',
        remedy: 'Choose another name.',
      });
    }
    checkGroups(site, name, attributes);
    if (name === SECURITY_OFFICER && attributes.LMTCPB === '*YES') throw officerIsFixed('be limited');
    if (name === SECURITY_OFFICER && attributes.INLMNU === '*SIGNOFF') throw officerIsFixed('be without a menu');
    const isWeakened = SPECIAL_AUTHORITIES.some((authority) => !authoritiesOf(attributes).includes(authority));
    if (name === SECURITY_OFFICER && isWeakened) throw officerIsFixed('lose a special authority');
  },

  deleting({ name }, site) {
    if (name === SECURITY_OFFICER) throw officerIsFixed('be deleted');
    if (name === NETWORK_SENDER) {
      throw new Failure('GBR2502', `${NETWORK_SENDER} cannot be deleted.`, {
        cause: 'It holds the authority of senders over LPD and IPP.',
        remedy: 'To keep them off a queue, exclude it with GRTOBJAUT.',
      });
    }
    refuseIfGroup(site, name);
    site.use(Grants).forget(name);
  },
});
