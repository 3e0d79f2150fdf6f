import { type Defined, definition } from '../../cl/definitions/definition.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { type Args, description, param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { Failure } from '../../core/messages.js';
import { actsAs, identityOf, requireSpecial } from '../../security/authority.js';
import { headingField } from '../../spool/headings/fields.js';
import { SELECTORS } from './criteria.js';
import { fieldName } from './keeping.js';

/** What a search asks, be it typed on DSPOLE or stored. */
export const SEARCH_PARAMS = {
  WORDS: param(type.orSpecial(type.text(190, { keepsCase: true }), '*NONE'), {
    prompt: 'Words to find',
    help: 'As for FNDSPLF: every word must be in the attributes or on one page. Double quotes make a phrase, and * ends a prefix.',
    default: '*NONE',
  }),
  INDEX: param(
    type.listOf(
      type.elements({
        name: { type: fieldName, prompt: 'Field name' },
        value: { type: type.text(80, { keepsCase: true }), prompt: 'Value' },
      }),
      5,
      '*NONE',
    ),
    {
      prompt: 'Index field values',
      help: 'Only entries with a page on which these index fields have these values. A value may end in *.',
      default: '*NONE',
    },
  ),
  REMARK: param(type.orSpecial(type.text(50, { keepsCase: true }), '*ALL'), {
    prompt: 'User remark contains',
    help: 'Only entries whose remark holds this text.',
    default: '*ALL',
  }),
  ...SELECTORS,
  ORDER: param(
    type.orSpecial(
      type.elements({
        field: { type: headingField, prompt: 'Field' },
        direction: { type: type.choice('*ASCEND', '*DESCEND'), prompt: 'Direction', default: '*ASCEND' },
      }),
      '*NEWEST',
    ),
    { prompt: 'Ordered by', help: 'A field of the heading specifications, by name or number.', default: '*NEWEST' },
  ),
};

export type Search = Args<typeof SEARCH_PARAMS>;

/** A search as CL, for storing it. */
export function typedSearch(search: Search): string {
  const typed = Object.entries(SEARCH_PARAMS).map(([keyword, declared]) => {
    const format = declared.type.format as (value: unknown) => string;
    return `${keyword}(${format(search[keyword as keyof Search])})`;
  });
  return typed.join(' ');
}

const attributes = {
  TEXT: description,
  SRCHUSER: param(type.orSpecial(type.userName, '*OWNER', '*PUBLIC'), {
    prompt: 'For user',
    help: 'Who may use it. *OWNER is whoever creates it. Storing one for another user or for *PUBLIC takes *SECADM.',
    default: '*OWNER',
    personal: true,
  }),
  DFT: param(type.yesOrNo, {
    prompt: 'Default search',
    help: 'With *YES it is what SRCHSPEC(*DFT) means for that user.',
    default: '*NO',
    personal: true,
  }),
  DB: param(type.choice('*ONLINE', '*ARCCAT', '*OPTCAT'), {
    prompt: 'Database to search',
    help: 'The online database, the archive catalog or the optical catalog.',
    default: '*ONLINE',
  }),
  ...SEARCH_PARAMS,
};

export type StoredSearch = Defined<typeof attributes>;

const userOf = ({ owner, attributes: { SRCHUSER: user } }: StoredSearch): string => (user === '*OWNER' ? owner : user);

export const storedSearches = definition<typeof attributes>({
  type: '*SRCHSPEC',
  noun: 'stored search spec',
  help: 'A stored search selects and orders entries, for DSPOLE to list and CHGSOENT to change.',
  keyword: 'SRCHSPEC',
  suffix: 'SRCHSPEC',
  attributes,
  listed: { SRCHUSER: 10, DFT: 8, TEXT: 34 },
  authorize(action, session, search, proposed) {
    const identity = identityOf(session);
    for (const user of [search, proposed ?? search].map(userOf)) {
      if (actsAs(identity, user) || (action === 'display' && user === '*PUBLIC')) continue;
      requireSpecial(session, `${action} a stored search of ${user}`, '*SECADM');
    }
  },
  check(search, site) {
    const isRival = (other: StoredSearch): boolean =>
      other.name !== search.name && other.attributes.DFT && userOf(other) === userOf(search);
    const rival = search.attributes.DFT && site.use(Definitions).list(storedSearches).find(isRival);
    if (!rival) return;
    throw new Failure('GBR3410', `${userOf(search)} has a default search already, ${rival.name}.`, {
      cause: 'A user has only one.',
      remedy: `Run CHGSRCHSPEC ${rival.name} DFT(*NO) first.`,
      keyword: 'DFT',
    });
  },
});

/** The parameters that name a stored search. */
export const STORED_SEARCH_PARAMS = {
  SRCHSPEC: param(type.orSpecial(type.name({ of: storedSearches.type }), '*DFT', '*NONE'), {
    prompt: 'Stored search spec name',
    help: "WRKSRCHSPEC lists them. *DFT is the user's default search or, failing that, the public one.",
    default: '*DFT',
  }),
  SRCHUSER: param(type.orSpecial(type.userName, '*USRPRF', '*PUBLIC'), {
    prompt: 'Stored search spec user ID',
    help: 'Whose search it is. *USRPRF is any that you may use.',
    default: '*USRPRF',
    additional: true,
  }),
};

/** Nothing for *NONE, and for *DFT where there is no default. */
export function storedSearchNamed(
  { SRCHSPEC, SRCHUSER }: Args<typeof STORED_SEARCH_PARAMS>,
  session: Session,
): StoredSearch | undefined {
  if (SRCHSPEC === '*NONE') return undefined;
  const definitions = session.site.use(Definitions);
  const defaultOf = (user: string): StoredSearch | undefined =>
    definitions.list(storedSearches).find((each) => each.attributes.DFT && userOf(each) === user);
  const usual = (): StoredSearch | undefined =>
    SRCHUSER === '*USRPRF' ? (defaultOf(session.user) ?? defaultOf('*PUBLIC')) : defaultOf(SRCHUSER);
  const search = SRCHSPEC === '*DFT' ? usual() : definitions.require(storedSearches, SRCHSPEC);
  if (!search) return undefined;
  storedSearches.authorize('display', session, search);
  if (SRCHUSER === '*USRPRF' || SRCHUSER === userOf(search)) return search;
  throw new Failure('GBR3411', `Stored search ${search.name} is for ${userOf(search)}, not ${SRCHUSER}.`, {
    cause: 'Each stored search has a name of its own on this system.',
    remedy: 'Leave SRCHUSER out. WRKSRCHSPEC lists the searches.',
    keyword: 'SRCHUSER',
  });
}

const LISTED_BY = { '*ONLINE': 'DSPOLE', '*ARCCAT': 'DSPARCE', '*OPTCAT': 'DSPOPTE' };

/** The command that lists what a stored search finds. */
export const commandFor = ({ DB }: StoredSearch['attributes']): string => LISTED_BY[DB];

export function requireDatabase({ name, attributes: values }: StoredSearch, database: keyof typeof LISTED_BY): void {
  if (values.DB === database) return;
  throw new Failure('GBR3412', `Stored search ${name} is a search of ${values.DB}.`, {
    cause: `This command lists ${database}.`,
    remedy: `Run ${commandFor(values)} SRCHSPEC(${name}), or change the search's DB.`,
    keyword: 'SRCHSPEC',
  });
}
