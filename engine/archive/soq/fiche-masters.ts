import { type Defined, definition } from '../../cl/definitions/definition.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { description, param, textOrBlank } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { Failure } from '../../core/messages.js';
import { alteredOnlyWith } from '../../security/authority.js';

/** @compat A tape file's label has at most 17 characters. */
const LABEL_LENGTH = 17;

const attributes = {
  USRDTA: param(type.orSpecial(textOrBlank(10), '*NAME'), {
    prompt: 'For files with user data',
    help: "The user data of the spooled files that it is for. *NAME is the master's own name.",
    default: '*NAME',
  }),
  LABEL: param(type.orSpecial(type.name({ length: LABEL_LENGTH }), '*NAME'), {
    prompt: 'File label',
    help: "What the laboratory knows the report's file by. *NAME is the master's own name.",
    default: '*NAME',
  }),
  ORIGINALS: param(type.integer(1, 999), {
    prompt: 'Original fiche',
    help: 'How many originals the service order asks for.',
    default: '1',
  }),
  COPIES: param(type.integer(0, 999), {
    prompt: 'Copy fiche',
    help: 'How many copies the service order asks for.',
    default: '0',
  }),
  SAMPLE: param(type.yesOrNo, {
    prompt: 'Print a sample',
    help: "With *YES the first pages of each file become a spooled file, held on the file's own queue, to print for the laboratory.",
    default: '*NO',
  }),
  TEXT: { ...description, help: 'What the service order calls the report.' },
};

export type FicheMaster = Defined<typeof attributes>;

export function userDataOf({ name, attributes: { USRDTA } }: FicheMaster): string {
  return USRDTA === '*NAME' ? name : USRDTA;
}

export const ficheMasters = definition({
  type: '*FICHE',
  noun: 'microfiche master',
  help: 'A microfiche master says how the spooled files with one user data go to a microfiche laboratory.',
  keyword: 'FICHE',
  suffix: 'FICHE',
  attributes,
  listed: { USRDTA: 10, LABEL: 17, TEXT: 28 },
  authorize: alteredOnlyWith('a microfiche master', '*JOBCTL', '*SPLCTL', '*SAVSYS'),
  check(master, site) {
    const all: FicheMaster[] = site.use(Definitions).list(ficheMasters);
    const rival = all.find((other) => other.name !== master.name && userDataOf(other) === userDataOf(master));
    if (!rival) return;
    throw new Failure('GBR3730', `Microfiche master ${rival.name} is for that user data already.`, {
      cause: "A file's user data must lead to one master.",
      remedy: `Change ${rival.name}, or give other user data.`,
      keyword: 'USRDTA',
    });
  },
});
