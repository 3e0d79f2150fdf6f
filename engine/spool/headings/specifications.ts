import { type Defined, definition } from '../../cl/definitions/definition.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { description, type Param, param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { Failure } from '../../core/messages.js';
import { actsAs, identityOf, requireSpecial } from '../../security/authority.js';
import { userProfiles } from '../../security/profiles.js';
import { columnsOfView, headingField } from './fields.js';

export const MOST_FIELDS = 12;
export const VIEW_KEYWORDS = ([1, 2, 3, 4, 5, 6, 7, 8, 9, 10] as const).map((number) => `VIEW${number}` as const);
type ViewKeyword = (typeof VIEW_KEYWORDS)[number];

/** The standard views of WRKSPLF, as near as fields come to them. */
export const STANDARD_VIEWS = [
  ['*FILE', '*USER', '*OUTQ', '*USRDTA', '*STATUS', '*PAGES', '*COPIES'],
  ['*FILE', '*USER', '*FORMTYPE', '*OUTPTY', '*DATE', '*TIME'],
  ['*FILE', '*SPLNBR', '*JOBNAME', '*USER', '*JOBNBR', '*ID'],
];

function viewParam(index: number): Param<string[]> {
  return param(type.listOf(headingField, MOST_FIELDS, '*NONE'), {
    prompt: `Fields of view ${index + 1}`,
    help: 'The columns from left to right, by name or by number. F11 steps through the views that have fields.',
    default: index === 0 ? (STANDARD_VIEWS[0]?.join(' ') ?? '') : '*NONE',
    additional: index > 2,
  });
}

const viewParams = Object.fromEntries(VIEW_KEYWORDS.map((keyword, index) => [keyword, viewParam(index)]));
const attributes = { TEXT: description, ...(viewParams as Record<ViewKeyword, Param<string[]>>) };

export type HeadingSpecification = Defined<typeof attributes>;

export function viewsOf({ attributes: values }: HeadingSpecification): string[][] {
  return VIEW_KEYWORDS.map((keyword) => values[keyword]).filter((view) => view.length > 0);
}

export const headingSpecifications = definition({
  type: '*HDGSPC',
  noun: 'heading specification',
  help: 'A heading specification chooses the columns of the lists of spooled files, in up to ten views that F11 steps through.',
  keyword: 'HDGSPC',
  suffix: 'HDGSPC',
  nameLength: type.USER_LENGTH,
  attributes,
  listed: { TEXT: 50 },

  authorize(action, session, { name, owner }) {
    if (action === 'display' || actsAs(identityOf(session), owner)) return;
    requireSpecial(session, `${action} heading specification ${name}`, '*SECADM', '*ALLOBJ');
  },

  check(specification) {
    if (viewsOf(specification).length === 0) {
      throw new Failure('GBR2550', 'A heading specification needs at least one view.', {
        cause: 'A list would have no columns.',
        remedy: 'Give one view some fields.',
        keyword: 'VIEW1',
      });
    }
    for (const keyword of VIEW_KEYWORDS) requireDistinct(specification.attributes[keyword], keyword);
  },
});

export function requireDistinct(view: readonly string[], keyword?: string): void {
  const repeated = view.find((name, index) => view.indexOf(name) < index);
  if (!repeated) return;
  throw new Failure('GBR2551', `Field ${repeated} is in the view twice.`, {
    cause: 'A view shows each field once.',
    remedy: 'Remove one of them.',
    keyword,
  });
}

export const HDGSPC = param(type.orSpecial(type.name({ of: '*HDGSPC', length: type.USER_LENGTH }), '*USRPRF', '*DFT'), {
  prompt: 'Heading specification',
  help: 'The columns to show. *USRPRF is what your profile names, and *DFT the standard ones.',
  default: '*USRPRF',
  additional: true,
});

/** What the user's profile names or, if it leaves the choice to them, the user's groups. */
export function specificationOf(session: Session): HeadingSpecification | undefined {
  const definitions = session.site.use(Definitions);
  const { user, groups } = identityOf(session);
  const chosen = [user, ...groups]
    .map((name) => definitions.find(userProfiles, name)?.attributes.HDGSPC)
    .find((name) => name !== '*GRPPRF');
  return chosen ? definitions.find(headingSpecifications, chosen) : undefined;
}

/** For the `views` of a list of spooled files. It is asked again at each key, so an edit shows at once. */
export function headingViews(session: Session, name: string): () => string[][] | undefined {
  const definitions = session.site.use(Definitions);
  if (!name.startsWith('*')) definitions.require(headingSpecifications, name);
  return () => {
    const specification = name === '*USRPRF' ? specificationOf(session) : definitions.find(headingSpecifications, name);
    return specification && viewsOf(specification).map(columnsOfView);
  };
}
