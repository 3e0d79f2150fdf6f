import { type Defined, definition } from '../../cl/definitions/definition.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { description, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { checkTemplate, INSERTS_HELP, substitute } from '../../core/substitution/substitute.js';
import { exitProgramName, exitPrograms } from '../../jobs/exit-programs.js';
import type { RulesGroup } from '../../render/tables/rules/rules.js';
import { requireSpecial } from '../../security/authority.js';
import type { SpooledFile } from '../../spool/spooled-file.js';
import { sourceOf } from '../../spool/substitution.js';
import { checkRules } from './check.js';
import { compiled, styleOf } from './compile.js';
import { DATA_PARAMS, listOfRules, RECORD_PARAMS, textStyle } from './rule-params.js';

export const rulesGroups = definition({
  type: '*RULGRP',
  noun: 'rules group',
  help: 'A rules group says which lines of a report are records and where their fields are, for CVTSPLXLS. EDTRULGRP draws its rules on a report, and WRKRUL lists them.',
  keyword: 'RULGRP',
  suffix: 'RULGRP',
  attributes: {
    TITLE: param(type.orSpecial(type.text(200, { keepsCase: true }), '*NONE'), {
      prompt: 'Title',
      help: `It stands above the headings of a workbook, and in the outermost element of XML. ${INSERTS_HELP}`,
      default: '*NONE',
    }),
    ROOT: param(type.text(50, { keepsCase: true }), {
      prompt: 'First XML level',
      help: 'The name of the outermost element.',
      default: "'document'",
    }),
    EXITPGM: param(type.orSpecial(exitProgramName, '*NONE'), {
      prompt: 'Exit program',
      help: 'CVTSPLXLS calls it when the file has been written, with its path and the spooled file as JSON.',
      default: '*NONE',
    }),
    TEXT: description,
    TITLEPOS: param(
      type.elements({
        row: { type: type.integer(1, 99), prompt: 'At row', default: '1' },
        column: { type: type.integer(1, 99), prompt: 'At column', default: '1' },
        emptyRowsAfter: { type: type.integer(0, 99), prompt: 'Empty rows after title', default: '0' },
      }),
      { prompt: 'Place of title', help: 'In a workbook.', default: '1 1 0', additional: true },
    ),
    TITLEFMT: param(type.orSpecial(textStyle, '*STD'), {
      prompt: 'Format of title',
      help: 'In a workbook.',
      default: '*STD',
      additional: true,
    }),
    RECORDS: param(listOfRules(RECORD_PARAMS, 50), {
      prompt: 'Record rules',
      help: 'All the record rules at once. ADDRECRUL adds one, and explains its values.',
      default: '*NONE',
      additional: true,
    }),
    FIELDS: param(listOfRules(DATA_PARAMS, 300), {
      prompt: 'Data rules',
      help: 'All the data rules at once. ADDDTARUL adds one, and explains its values.',
      default: '*NONE',
      additional: true,
    }),
  },
  listed: { TITLE: 26, TEXT: 30 },

  authorize(action, session, group, proposed) {
    if (action === 'display') return;
    if (group.owner !== session.user) requireSpecial(session, `${action} another user's rules group`, '*ALLOBJ');
    // The program runs as Greenbar does, and is handed what other users convert.
    const program = proposed?.attributes.EXITPGM ?? '*NONE';
    if (program !== '*NONE' && (action === 'create' || program !== group.attributes.EXITPGM)) {
      requireSpecial(session, 'give a rules group an exit program', '*ALLOBJ');
    }
  },

  check({ attributes }, site) {
    checkTemplate(attributes.TITLE);
    checkRules(attributes);
    if (attributes.EXITPGM !== '*NONE') site.use(Definitions).require(exitPrograms, attributes.EXITPGM);
  },
});

export type DefinedGroup = Defined<typeof rulesGroups.attributes>;

/** Nothing for *AUTO. */
export function groupNamed(site: Site, name: string): DefinedGroup | undefined {
  return name === '*AUTO' ? undefined : site.use(Definitions).require(rulesGroups, name);
}

/** A group's rules for one file, with their inserts filled: the `table.rules` of a document's settings. */
export async function rulesFor(
  site: Site,
  name: string,
  file: SpooledFile,
  now?: number,
): Promise<RulesGroup | undefined> {
  const group = groupNamed(site, name);
  if (!group) return undefined;
  const { TITLE, TITLEPOS, TITLEFMT, ROOT, FIELDS } = group.attributes;
  const source = await sourceOf(site, file, [TITLE, ...FIELDS.map(({ DESC }) => DESC)], now);
  const fill = (template: string): string => substitute(template, source, 'text');
  const rules = compiled(group.attributes, fill);
  if (rules.data.length === 0) {
    throw new Failure('GBR3011', `Rules group ${name} takes no fields.`, {
      cause: 'It has no active data rule of an active record.',
      remedy: `Draw its rules with EDTRULGRP ${name}, or add them with ADDRECRUL and ADDDTARUL.`,
      keyword: 'RULGRP',
    });
  }
  return {
    ...rules,
    title: { text: TITLE === '*NONE' ? '' : fill(TITLE), root: ROOT, ...TITLEPOS, style: styleOf(TITLEFMT) },
  };
}
