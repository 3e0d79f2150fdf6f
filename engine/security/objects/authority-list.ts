import { command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import type { Args } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import { arrayRows } from '../../cl/views/array-rows.js';
import { type ListType, ListView } from '../../cl/views/list.js';
import { formatQualified } from '../../core/names.js';
import { Grants } from './grants.js';
import { namedObject, OBJECT_PARAMS, requireManagement } from './naming.js';
import { formatRights, PUBLIC } from './rights.js';

export interface AuthorityRow {
  object: string;
  type: string;
  user: string;
  authority: string;
  isOwner: boolean;
}

const authorityList: ListType<AuthorityRow> = {
  title: 'Display Object Authority',
  id: (row) => row.user,
  columns: {
    user: {
      heading: 'User',
      width: 16,
      help: 'A user or a group. *PUBLIC is everyone who is not listed, and has no group that is.',
      value: (row) => row.user,
    },
    authority: {
      heading: 'Object\nAuthority',
      width: 40,
      help: '*USE puts files on a queue. *CHANGE controls a queue that has AUTCHK(*DTAAUT). *ALL also gives authority. *EXCLUDE is none.',
      value: (row) => `${row.authority}${row.isOwner ? ' (owner)' : ''}`,
    },
  },
};

export const editedAuthorityList: ListType<AuthorityRow> = { ...authorityList, title: 'Edit Object Authority' };

function listAuthority(
  list: ListType<AuthorityRow>,
  args: Args<typeof OBJECT_PARAMS>,
  session: Session,
): ListView<AuthorityRow> {
  const { site } = session;
  const { kind, object } = namedObject(args, session);
  kind.authorize('display', session, object);
  const about = { object: formatQualified(object), type: kind.type };
  const rows = (): AuthorityRow[] => {
    const { access } = namedObject(args, session);
    return [
      { user: PUBLIC, authority: access.public, isOwner: false },
      { user: access.owner, authority: '*ALL', isOwner: true },
      ...access.grants.map(({ user, rights }) => ({ user, authority: formatRights(rights), isOwner: false })),
    ].map((entry) => ({ ...about, ...entry }));
  };
  return new ListView(list, arrayRows(list, rows), {
    facts: () => [
      { label: 'Object', value: about.object },
      { label: 'Object type', value: about.type },
    ],
    about,
    changes: [site.use(Grants).changed, site.use(Definitions).changed],
    empty: 'No one has authority to it.',
  });
}

export const DSPOBJAUT = command({
  name: 'DSPOBJAUT',
  title: 'Display Object Authority',
  help: 'Lists who has what authority to an output queue or a library.',
  params: OBJECT_PARAMS,
  positional: 2,
  run: (args, { session }) => listAuthority(authorityList, args, session),
});

export const EDTOBJAUT = command({
  name: 'EDTOBJAUT',
  title: 'Edit Object Authority',
  help: 'Lists who has what authority to an output queue or a library, to add, change and remove users.',
  params: OBJECT_PARAMS,
  positional: 2,
  run(args, { session }) {
    requireManagement(session, namedObject(args, session));
    return listAuthority(editedAuthorityList, args, session);
  },
});
