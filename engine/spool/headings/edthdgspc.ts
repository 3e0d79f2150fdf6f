import { command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import type { View } from '../../cl/views/view.js';
import { headingSpecifications, STANDARD_VIEWS, specificationOf, viewsOf } from './specifications.js';

export interface HeadingDraft {
  name: string;
  description: string;
  /** Each is a list of field names. */
  views: string[][];
  isNew: boolean;
  /** Whether saving it also makes it the one that the user's profile names. */
  isAdopted: boolean;
}

/** A copy to edit. Nothing changes until the editor runs CRTHDGSPC or CHGHDGSPC. */
export class HeadingEditView implements View {
  readonly title = 'Define Heading Specification';

  constructor(readonly draft: HeadingDraft) {}

  rows(): object[] {
    return this.draft.views.map((fields, index) => ({ view: index + 1, fields }));
  }

  text(): string[] {
    return this.draft.views.map((fields, index) => `VIEW${index + 1}(${fields.join(' ')})\n`);
  }
}

function draftOf(name: string, session: Session, start: string[][]): Omit<HeadingDraft, 'isAdopted'> {
  const existing = session.site.use(Definitions).find(headingSpecifications, name);
  if (!existing) return { name, description: '', views: start, isNew: true };
  headingSpecifications.authorize('change', session, existing);
  return { name, description: existing.attributes.TEXT, views: viewsOf(existing), isNew: false };
}

export const EDTHDGSPC = command({
  name: 'EDTHDGSPC',
  title: 'Edit Heading Specification',
  help: 'Chooses the columns of the lists of spooled files, showing each heading as it is built. A script uses CHGHDGSPC instead.',
  params: {
    HDGSPC: param(type.orSpecial(type.name({ of: '*HDGSPC', length: type.USER_LENGTH }), '*CURRENT'), {
      prompt: 'Heading specification',
      help: 'A new name starts from the standard views. *CURRENT is your own, which your lists use once it is saved.',
      default: '*CURRENT',
    }),
  },
  run({ HDGSPC }, { session }) {
    if (HDGSPC !== '*CURRENT')
      return new HeadingEditView({ ...draftOf(HDGSPC, session, STANDARD_VIEWS), isAdopted: false });
    const used = specificationOf(session);
    const name = used?.owner === session.user ? used.name : session.user;
    return new HeadingEditView({ ...draftOf(name, session, used ? viewsOf(used) : STANDARD_VIEWS), isAdopted: true });
  },
});
