import { type Defined, definition } from '../cl/definitions/definition.js';
import { Definitions } from '../cl/definitions/definitions.js';
import { description, param } from '../cl/param.js';
import * as type from '../cl/types.js';
import { Failure } from '../core/messages.js';
import type { QualifiedName } from '../core/names.js';
import type { Site } from '../core/site.js';
import { refuseWhileNamed } from '../security/ownership.js';
import { type Criterion, WHEN } from '../spool/criteria.js';
import { outputQueues, requireControl } from '../spool/output-queues.js';
import { Queues } from '../spool/queues.js';
import { ACTION_ATTRIBUTES, checkActions } from './actions/actions.js';
import { TOOUTQ } from './actions/dispose.js';
import { requireStandingOf } from './standing.js';
import { Watch } from './watch.js';

const monitorAttributes = {
  FROMOUTQ: param(type.listOf(type.qualifiedName({ of: '*OUTQ' }), 20), {
    prompt: 'From output queues',
    help: 'The queues that it watches. It takes up each file on them once, when the file is ready.',
    required: true,
  }),
  TEXT: description,
  ...ACTION_ATTRIBUTES,
};

export type Monitor = Defined<typeof monitorAttributes>;

export const monitors = definition<typeof monitorAttributes>({
  type: '*SOMON',
  noun: 'monitor',
  help:
    "A monitor watches output queues and acts on each file, with its owner's authority. Its selection specs say " +
    'what to do with particular files, and its own actions apply to the rest.',
  keyword: 'MON',
  suffix: 'SOMON',
  attributes: monitorAttributes,
  listed: { FROMOUTQ: 24, TEXT: 32 },

  authorize(action, session, monitor, proposed) {
    if (action === 'display') return;
    requireStandingOf(monitor.owner, session, 'monitor');
    for (const queue of proposed?.attributes.FROMOUTQ ?? [])
      requireControl(session, session.site.use(Queues).require(queue));
  },

  check({ attributes }, site) {
    for (const queue of attributes.FROMOUTQ) site.use(Queues).require(queue);
    checkActions(attributes, site);
  },

  created: ({ name }, site) => void site.db.insert('monitor_states', { name }),

  changed({ name, attributes }, _before, site) {
    if (site.use(Watch).isActive(name)) site.use(Watch).start(name, attributes.FROMOUTQ);
  },

  deleting(monitor, site) {
    if (site.use(Watch).isActive(monitor.name)) {
      throw new Failure('GBR3230', `Monitor ${monitor.name} not deleted: it is active.`, {
        cause: 'It may be dealing with a file.',
        remedy: `Run ENDSOMON ${monitor.name} first.`,
      });
    }
    refuseWhileNamed(site, '*SOMON', monitor);
    site.db.run('DELETE FROM monitor_states WHERE name = ?', monitor.name);
  },
});

/** The monitors that are set to watch a queue, whether or not they are active. */
export function monitorsFor(site: Site, queue: QualifiedName): Monitor[] {
  const definitions = site.use(Definitions);
  const isIt = (reference: QualifiedName): boolean =>
    reference.name === queue.name && definitions.find(outputQueues, reference)?.library === queue.library;
  return definitions.list(monitors).filter(({ attributes }) => attributes.FROMOUTQ.some(isIt));
}

export const MON = param(type.name({ of: monitors.type }), {
  prompt: 'Monitor',
  help: 'DSPSOMSTS lists them.',
  required: true,
});

const selects = (prompt: string, valueType = type.text(128)) =>
  param(type.orSpecial(valueType, '*ALL'), {
    prompt,
    help: 'Only files with this value match. It may end in *.',
    default: '*ALL',
  });

const generic = (length?: number) => type.name({ generic: true, length });

const SELECTORS = {
  FILE: selects('Spooled file name', generic()),
  FORMTYPE: selects('Form type', type.orSpecial(type.text(11), '*STD')),
  USRDTA: selects('User data', type.text(11)),
  USER: selects('User', generic(type.USER_LENGTH)),
  JOBNAME: selects('Job name', generic()),
};

const specAttributes = {
  MON,
  SEQ: param(type.integer(1, 99_999), {
    prompt: 'Sequence number',
    help: "A monitor's specs are tried from the lowest number up, and then by name. The first that matches is used.",
    required: true,
  }),
  ...SELECTORS,
  WHEN,
  TEXT: description,
  ...ACTION_ATTRIBUTES,
  TOOUTQ: param(type.orSpecial(TOOUTQ.type, '*MON'), {
    prompt: TOOUTQ.prompt,
    help: `${TOOUTQ.help} *MON is the monitor's own TOOUTQ.`,
    default: '*MON',
  }),
};

export type SelectionSpec = Defined<typeof specAttributes>;

export const selectionSpecs = definition<typeof specAttributes>({
  type: '*SELSPEC',
  noun: 'selection spec',
  help: 'A selection spec picks out some of the files that a monitor sees, and says what to do with them.',
  keyword: 'SELSPEC',
  suffix: 'SELSPEC',
  attributes: specAttributes,
  listed: { MON: 10, SEQ: 8, FILE: 12, TEXT: 22 },

  authorize(action, session, spec, proposed) {
    if (action === 'display') return;
    for (const { attributes } of [spec, proposed ?? spec]) {
      requireStandingOf(session.site.use(Definitions).require(monitors, attributes.MON).owner, session, 'monitor');
    }
  },

  check: ({ attributes }, site) => checkActions(attributes, site),
});

/** In the order in which they are tried. */
export function specsOf(site: Site, monitor: string): SelectionSpec[] {
  const own = site
    .use(Definitions)
    .list(selectionSpecs)
    .filter(({ attributes }) => attributes.MON === monitor);
  return own.sort((a, b) => a.attributes.SEQ - b.attributes.SEQ);
}

/** Its FILE, FORMTYPE and the like, as criteria that must all hold. */
export function selectorsOf({ attributes }: SelectionSpec): Criterion[] {
  const fields = (Object.keys(SELECTORS) as (keyof typeof SELECTORS)[]).filter((field) => attributes[field] !== '*ALL');
  return fields.map((field) => ({
    field,
    relation: '*EQ',
    value: attributes[field],
    link: '*AND',
    letterCase: '*MATCH',
  }));
}
