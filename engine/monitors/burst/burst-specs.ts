import { definition } from '../../cl/definitions/definition.js';
import { description, param } from '../../cl/param.js';
import { template } from '../../cl/types/template.js';
import * as type from '../../cl/types.js';
import type { Splitting } from '../../convert/burst/split.js';
import { Failure } from '../../core/messages.js';
import { INSERTS_HELP } from '../../core/substitution/substitute.js';
import { addressPlaces } from '../../mail/reports/addressing.js';
import { emailSpecNamed, emailSpecParam, type MailOptions } from '../../mail/reports/email-specs.js';
import { alteredByOwner, refuseWhileNamed } from '../../security/ownership.js';
import { Queues } from '../../spool/queues.js';

const length = { type: type.integer(0, 255), prompt: 'Length', default: '0' };
const LENGTH_HELP = 'With a length of 0 it ends at two blanks.';

const attributes = {
  AFTER: param(type.orSpecial(type.elements({ label: { type: type.text(80), prompt: 'Label' }, length }), '*NONE'), {
    prompt: 'Key follows the label',
    help: `The key is the text after this label, wherever it is on the page. ${LENGTH_HELP}`,
    default: '*NONE',
  }),
  AT: param(
    type.orSpecial(
      type.elements({
        line: { type: type.integer(1, 999), prompt: 'Line' },
        column: { type: type.integer(1, 999), prompt: 'Column' },
        length,
      }),
      '*NONE',
    ),
    { prompt: 'Key is at', help: `The key is the text at this line and column. ${LENGTH_HELP}`, default: '*NONE' },
  ),
  EMLSPEC: emailSpecParam(
    'Mails each part by this spec, which can read the address from its pages or look its key up in a list.',
  ),
  NOKEY: param(type.choice('*HOLD', '*PRV'), {
    prompt: 'Page without a key',
    help: '*HOLD makes it a part of its own, which is held. *PRV adds it to the part before, for reports whose later pages have no heading.',
    default: '*HOLD',
  }),
  NAME: param(template(128), {
    prompt: 'Name of each part',
    help: `Its title and, cut to ten characters, its file name. ${INSERTS_HELP}`,
    default: '*SPLFILE',
  }),
  USRDTA: param(template(128), {
    prompt: 'User data',
    help: `Cut to ten characters. ${INSERTS_HELP}`,
    default: "'&KEY'",
  }),
  OUTQ: param(type.orSpecial(type.qualifiedName({ of: '*OUTQ' }), '*SPLF'), {
    prompt: 'Output queue for the parts',
    help: "*SPLF is the report's own queue.",
    default: '*SPLF',
  }),
  PARTSTS: param(type.choice('*AUTO', '*RDY', '*HLD', '*SAV', '*DLT'), {
    prompt: 'What becomes of the parts',
    help: 'Ready to print, held, saved or deleted. *AUTO saves a part that was mailed, and otherwise makes it ready.',
    default: '*AUTO',
  }),
  TEXT: description,
};

function clash(keyword: string, text: string, remedy: string): Failure {
  return new Failure('GBR3210', text, { cause: 'The burst spec could not work as it is.', remedy, keyword });
}

export const burstSpecs = definition({
  type: '*BSTSPEC',
  noun: 'burst spec',
  help: 'A burst spec splits a report wherever a key on its pages changes, such as the customer number, and says what to do with each part.',
  keyword: 'BSTSPEC',
  suffix: 'BSTSPEC',
  attributes,
  listed: { EMLSPEC: 11, TEXT: 40 },
  authorize: alteredByOwner('burst spec'),

  check({ attributes: { AFTER, AT, EMLSPEC, OUTQ, PARTSTS } }, site) {
    if ((AFTER === '*NONE') === (AT === '*NONE') || (AFTER !== '*NONE' && AFTER.label.trim() === '')) {
      throw clash(
        'AFTER',
        'Say where the key is with either AFTER or AT.',
        "For example AFTER('CUSTOMER:') or AT(3 11 7).",
      );
    }
    if (!emailSpecNamed(site, EMLSPEC) && PARTSTS === '*DLT') {
      throw clash('PARTSTS', 'Parts that are not mailed cannot be deleted.', 'Give EMLSPEC, or another PARTSTS.');
    }
    if (OUTQ !== '*SPLF') site.use(Queues).require(OUTQ);
  },

  deleting: (spec, site) => refuseWhileNamed(site, '*BSTSPEC', spec),
});

export type BurstSpec = Parameters<NonNullable<typeof burstSpecs.check>>[0];

export function splittingOf({ attributes: { AFTER, AT, NOKEY } }: BurstSpec, mail?: MailOptions): Splitting {
  const key = AFTER !== '*NONE' ? AFTER : AT !== '*NONE' ? AT : undefined;
  return { key, joinsKeyless: NOKEY === '*PRV', addresses: mail ? addressPlaces(mail) : [] };
}
