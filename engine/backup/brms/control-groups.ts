import { type Defined, definition } from '../../cl/definitions/definition.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { description, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { libraries } from '../../security/libraries.js';
import { type Part, SYSTEM_LIBRARY, WHOLE_SITE } from '../scope.js';
import { backupLists, partsOfList } from './backup-lists.js';
import { mediaPolicies } from './media-policies.js';
import { forBackupOperators } from './operators.js';
import { refuseWhileScheduled } from './scheduled.js';

const policyName = type.name({ of: mediaPolicies.type });
const libraryPattern = type.name({ of: '*LIB', generic: true });

/** @compat BRMS marks a day without a backup with a blank. A hyphen does too, and needs no apostrophes. */
const weeklyActivity = type.scalar({
  hint: 'SMTWTFS (F, I, -)',
  length: 7,
  isText: true,
  expected: 'seven letters from Sunday to Saturday: F for full, I for incremental, and - for none',
  read({ text }) {
    const days = text.toUpperCase().replaceAll(' ', '-');
    return /^[FI-]{7}$/.test(days) ? days : undefined;
  },
});

const attributes = {
  MEDPCY: param(policyName, {
    prompt: 'Media policy, full saves',
    help: 'Where full saves go, and how long they are kept. CRTMEDPCY creates one.',
    required: true,
  }),
  INCMEDPCY: param(type.orSpecial(policyName, '*FULL'), {
    prompt: 'Media policy, incrementals',
    help: 'The same for incremental saves. *FULL is the policy of the full saves.',
    default: '*FULL',
  }),
  ITEMS: param(
    type.orSpecial(type.listOf(type.orSpecial(libraryPattern, '*ALLUSR', '*SAVSYSINF', '*LINK'), 50, '*NONE'), '*SITE'),
    {
      prompt: 'Backup items',
      help:
        '*SITE is everything, and what a recovery needs. Or name libraries, *ALLUSR for all but QSYS, ' +
        '*SAVSYSINF for profiles, printers and settings, and *LINK for stream files.',
      default: '*SITE',
    },
  ),
  LISTS: param(type.listOf(type.name({ of: backupLists.type }), 20, '*NONE'), {
    prompt: 'Backup lists',
    help: 'Lists of objects and stream files that are saved too. WRKLBRM shows them.',
    default: '*NONE',
  }),
  OMITLIB: param(type.listOf(libraryPattern, 50, '*NONE'), {
    prompt: 'Libraries to omit',
    help: 'Left out of the libraries that ITEMS names.',
    default: '*NONE',
  }),
  WKLYACT: param(weeklyActivity, {
    prompt: 'Weekly activity',
    help: 'What STRBKUBRM does on each day from Sunday: F a full save, I an incremental one, - nothing.',
    default: 'FIIIIII',
  }),
  INCTYPE: param(type.choice('*CUML', '*INCR'), {
    prompt: 'Incremental type',
    help: '*CUML saves what has changed since the last full save, and *INCR what has changed since the last save.',
    default: '*CUML',
  }),
  RUNMNT: param(type.yesOrNo, {
    prompt: 'Run maintenance afterwards',
    help: 'Whether a backup ends by removing expired media and moving those that are due, as STRMNTBRM does.',
    default: '*YES',
  }),
  TEXT: description,
};

export type ControlGroup = Defined<typeof attributes>;

function checkItems({ attributes: { ITEMS, LISTS, OMITLIB } }: ControlGroup, site: Site): void {
  const refuse = (text: string, remedy: string): never => {
    const cause = 'A control group saves either the whole site or the items and lists that it names.';
    throw new Failure('GBR3903', text, { cause, remedy, keyword: 'ITEMS' });
  };
  if (ITEMS === '*SITE') {
    if (LISTS.length + OMITLIB.length === 0) return;
    refuse('LISTS and OMITLIB do not go with ITEMS(*SITE).', 'Give ITEMS(*NONE), or name libraries.');
  } else if (ITEMS.length + LISTS.length === 0) {
    refuse('The control group would save nothing.', 'Give ITEMS(*SITE), libraries, or LISTS.');
  } else {
    for (const item of ITEMS.filter((name) => !name.includes('*'))) site.use(Definitions).require(libraries, item);
  }
}

export const controlGroups = definition({
  type: '*CTLGRP',
  noun: 'backup control group',
  help: 'A backup control group says what STRBKUBRM saves, on which days in full, and under which media policies.',
  keyword: 'CTLGRP',
  suffix: 'CTLGBRM',
  commandNames: { list: null },
  attributes,
  listed: {},
  authorize: forBackupOperators('control groups'),
  check(group, site) {
    const definitions = site.use(Definitions);
    const { MEDPCY, INCMEDPCY, LISTS } = group.attributes;
    definitions.require(mediaPolicies, MEDPCY);
    if (INCMEDPCY !== '*FULL') definitions.require(mediaPolicies, INCMEDPCY);
    for (const list of LISTS) definitions.require(backupLists, list);
    checkItems(group, site);
  },
  deleting: ({ name }, site) => refuseWhileScheduled(site, 'STRBKUBRM', name),
});

export function partsOf({ attributes: { ITEMS, LISTS, OMITLIB } }: ControlGroup, site: Site): Part[] {
  if (ITEMS === '*SITE') return WHOLE_SITE;
  const items = ITEMS.map((item): Part => {
    if (item === '*SAVSYSINF') return { kind: 'system' };
    if (item === '*LINK') return { kind: 'files', paths: ['/'] };
    const isAll = item === '*ALLUSR';
    const omitLibraries = isAll ? [...OMITLIB, SYSTEM_LIBRARY] : OMITLIB;
    return { kind: 'objects', libraries: [isAll ? '*ALL' : item], omitLibraries, spooledFiles: true };
  });
  return [...items, ...LISTS.flatMap((name) => partsOfList(site.use(Definitions).require(backupLists, name)))];
}

export type Activity = '*FULL' | '*INCR' | '*NONE';

export function activityOn({ attributes: { WKLYACT } }: ControlGroup, time: number): Activity {
  const letter = WKLYACT[new Date(time).getDay()];
  if (letter === 'F') return '*FULL';
  return letter === 'I' ? '*INCR' : '*NONE';
}
