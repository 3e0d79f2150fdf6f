import { type Context, command } from '../../cl/command.js';
import { Definitions, describe } from '../../cl/definitions/definitions.js';
import { type Args, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { completion, Failure } from '../../core/messages.js';
import { actsAs, identityOf, requireSpecial } from '../authority.js';
import { userProfiles } from '../profiles.js';
import { Grants } from './grants.js';
import { namedObject, OBJECT_PARAMS, requireManagement } from './naming.js';
import { expand, formatRights, LEVEL_NAMES, type Level, levelOf, PUBLIC, RIGHTS, type Right } from './rights.js';

const params = {
  ...OBJECT_PARAMS,
  USER: param(type.listOf(type.orSpecial(type.userName, PUBLIC), 50), {
    prompt: 'Users',
    help: 'Users and groups. *PUBLIC is everyone who has no authority of their own or of their group.',
    required: true,
  }),
  AUT: param(type.listOf(type.choice<Level | Right>(...LEVEL_NAMES, ...RIGHTS), RIGHTS.length), {
    prompt: 'Authority',
    help:
      '*USE (or *READ) puts files on a queue. *CHANGE (or *READ *ADD *DLT) also controls a queue that has ' +
      'AUTCHK(*DTAAUT). *ALL also gives authority to others. *EXCLUDE shuts out, whatever the public may do.',
    default: '*CHANGE',
  }),
};

/** What a user's entry becomes, given what it is. `undefined` is no entry. */
type Revision = (held: Right[] | undefined) => Right[] | undefined;

function refusal(keyword: string, text: string, cause: string, remedy: string): Failure {
  return new Failure('GBR2501', text, { cause, remedy, keyword });
}

function publicLevel(rights: readonly Right[]): Level {
  const level = levelOf(rights);
  if (level) return level;
  const cause = `It would have ${formatRights(rights)}.`;
  throw refusal(
    'AUT',
    'The public has *USE, *CHANGE, *ALL or *EXCLUDE.',
    cause,
    'Grant one of those, with REPLACE(*YES).',
  );
}

function revise(args: Args<typeof params>, { site, session, say }: Context, revision: Revision): void {
  if (args.AUT.includes('*EXCLUDE') && args.AUT.length > 1)
    throw refusal('AUT', '*EXCLUDE goes with no other authority.', 'It means none at all.', 'Give it alone.');
  const secured = namedObject(args, session);
  requireManagement(session, secured);
  const { kind, object, access } = secured;
  const definitions = site.use(Definitions);
  const reviseOne = (user: string): string => {
    if (user === PUBLIC) {
      const level = publicLevel(revision(expand([access.public])) ?? []);
      definitions.change(kind, object, { AUT: level });
      return level;
    }
    if (user === object.owner) {
      const text = `${user} owns ${object.name}, and always has *ALL.`;
      throw refusal('USER', text, 'An owner could take it back at once.', 'Give it another owner with CHGOBJOWN.');
    }
    definitions.require(userProfiles, user);
    const rights = revision(access.grants.find((grant) => grant.user === user)?.rights);
    site.use(Grants).set(kind.type, object, user, rights);
    return rights ? formatRights(rights) : 'no private';
  };
  const results = site.db.transaction(() => args.USER.map((user) => `${user} has ${reviseOne(user)}`));
  for (const result of results) say(completion('CPI2201', `${result} authority to ${object.name}.`));
}

export const GRTOBJAUT = command({
  name: 'GRTOBJAUT',
  title: 'Grant Object Authority',
  help: 'Gives users or groups authority to an output queue or a library, or excludes them from it.',
  params: {
    ...params,
    REPLACE: param(type.yesOrNo, {
      prompt: 'Replace authority',
      help: 'With *NO the authority is added to what they have. With *YES it takes its place.',
      default: '*NO',
    }),
  },
  positional: 4,
  run(args, context) {
    const replaces = args.REPLACE || args.AUT.includes('*EXCLUDE');
    revise(args, context, (held = []) => expand([...(replaces ? [] : held), ...args.AUT]));
  },
});

export const RVKOBJAUT = command({
  name: 'RVKOBJAUT',
  title: 'Revoke Object Authority',
  help: 'Takes authority away. A user left with none has that of their groups or of the public again; AUT(*EXCLUDE) lifts an exclusion.',
  params,
  positional: 4,
  run(args, context) {
    const revoked = expand(args.AUT);
    revise(args, context, (held) => {
      // An exclusion is lifted only by name, since lifting it gives authority.
      if (held?.length === 0) return args.AUT.includes('*EXCLUDE') ? undefined : held;
      const left = held?.filter((right) => !revoked.includes(right));
      return left?.length ? left : undefined;
    });
  },
});

export const CHGOBJOWN = command({
  name: 'CHGOBJOWN',
  title: 'Change Object Owner',
  help: 'Gives an output queue or a library to another user or group. The former owner keeps no authority.',
  params: {
    ...OBJECT_PARAMS,
    NEWOWN: param(type.userName, { prompt: 'New owner', help: 'A user or a group.', required: true }),
  },
  positional: 3,
  run(args, { site, session, say }) {
    const { kind, object } = namedObject(args, session);
    // The owner of a queue can lift its restrictions, so *ALLOBJ alone must not be a way to become one.
    if (!actsAs(identityOf(session), object.owner))
      requireSpecial(session, `give ${object.name} to another owner`, kind.type === '*OUTQ' ? '*SPLCTL' : '*ALLOBJ');
    const definitions = site.use(Definitions);
    const { name: owner } = definitions.require(userProfiles, args.NEWOWN);
    site.db.transaction(() => {
      definitions.giveTo(kind, object, owner);
      site.use(Grants).set(kind.type, object, owner, undefined);
    });
    say(completion('CPC2206', `${describe(kind, object)} now belongs to ${owner}.`));
  },
});
