import { type Defined, definition } from '../../../cl/definitions/definition.js';
import { Definitions } from '../../../cl/definitions/definitions.js';
import { description, type Param, param } from '../../../cl/param.js';
import { period } from '../../../cl/types/period.js';
import * as type from '../../../cl/types.js';
import { Failure } from '../../../core/messages.js';
import { volumes } from '../../../files/volumes/definition.js';
import { requireSpecial } from '../../../security/authority.js';
import { volumeName } from '../media-policies.js';
import { forBackupOperators } from '../operators.js';
import { refuseWhileScheduled } from '../scheduled.js';

function threshold(most: number, prompt: string, help: string): Param<number> {
  return param(type.integer(0, most), { prompt, help, default: '0' });
}

const attributes = {
  FROM: param(type.orSpecial(volumeName, '*OUTQ', '*ONLINE'), {
    prompt: 'From tier',
    help: 'Files on output queues, entries of the online database, or the archives on a volume, which move as whole sets.',
    required: true,
  }),
  TOVOL: param(volumeName, { prompt: 'To volume', help: 'The next tier.', required: true }),
  OUTQ: param(type.qualifiedName({ of: '*OUTQ', generic: true, library: '*ALL' }), {
    prompt: 'Output queue',
    help: 'Only files that are on, or came from, these queues.',
    default: '*ALL',
  }),
  STATUS: param(type.listOf(type.choice('*SAV', '*HLD'), 2), {
    prompt: 'Statuses',
    help: 'For FROM(*OUTQ): saved files, held ones, or both. A file that waits to print is never taken.',
    default: '*SAV',
  }),
  AGE: threshold(9999, 'Age of at least, in days', 'Counted from the creation of the file.'),
  INACTIVE: threshold(
    9999,
    'Inactivity limit, in days',
    'For how long no one has viewed, copied, mailed or reprinted it.',
  ),
  MINSIZE: param(
    type.elements({
      amount: { type: type.integer(0, 999_999), prompt: 'Size' },
      unit: { type: type.choice('*MB', '*KB'), prompt: 'Unit', default: '*MB' },
    }),
    { prompt: 'Object size greater than', help: 'Smaller files stay where they are.', default: '0' },
  ),
  DAYSUSED: threshold(31, 'Days used per month less than', 'Counted over the last 31 days. 0 does not count them.'),
  LOWSTG: threshold(
    100,
    'Low storage threshold, %',
    "Files leave the data directory's disk only while it is fuller than this, longest unused first.",
  ),
  RETAIN: param(type.orSpecial(period, '*PERM'), {
    prompt: 'Retention',
    help: 'After this, STRMNTBRM deletes the archive and its files for good, so any but *PERM takes *SPLCTL.',
    default: '*PERM',
  }),
  RTVRET: param(type.orSpecial(type.integer(0, 9999), '*RTVPCY', '*NOMAX'), {
    prompt: 'Retrieved object retention',
    help: 'For how many days a recalled file stays at hand. *RTVPCY is as SETRTVBRM says.',
    default: '*RTVPCY',
  }),
  TEXT: description,
};

export type ArchivePolicy = Defined<typeof attributes>;

export const isFromDisk = ({ attributes: { FROM } }: ArchivePolicy): boolean => FROM.startsWith('*');

function conflict(keyword: string, text: string, remedy: string): Failure {
  const cause = 'From a volume, archives move as they are, and keep the retention that they were written with.';
  return new Failure('GBR3905', text, { cause, remedy, keyword });
}

export const archivePolicies = definition<typeof attributes>({
  type: '*ARCPCY',
  noun: 'archive policy',
  help: 'An archive policy moves the files that meet all its conditions to the next tier. They stay findable, and using one recalls it.',
  keyword: 'ARCPCY',
  suffix: 'ARCPCY',
  attributes,
  listed: { FROM: 10, TOVOL: 10, TEXT: 34 },
  authorize(action, session, policy, proposed) {
    forBackupOperators('archive policies')(action, session);
    // Its owner may have put it on the schedule, where it takes files with the owner's authority.
    if (action !== 'display' && policy.owner !== session.user)
      requireSpecial(session, `${action} ${policy.owner}'s archive policy`, '*SPLCTL');
    // Archiving and then expiring a file deletes it, which *SAVSYS does not allow.
    if (proposed && [policy, proposed].some((each) => each.attributes.RETAIN !== '*PERM'))
      requireSpecial(session, `${action} an archive policy under which files expire`, '*SPLCTL');
  },
  check(policy, site) {
    const { FROM, TOVOL, LOWSTG, RETAIN, RTVRET } = policy.attributes;
    site.use(Definitions).require(volumes, TOVOL);
    if (isFromDisk(policy)) return;
    site.use(Definitions).require(volumes, FROM);
    if (FROM === TOVOL) throw conflict('TOVOL', 'FROM and TOVOL are the same volume.', 'Name the next tier in TOVOL.');
    if (LOWSTG !== 0 || RETAIN !== '*PERM' || RTVRET !== '*RTVPCY')
      throw conflict('FROM', 'LOWSTG, RETAIN and RTVRET go only with FROM(*OUTQ) or FROM(*ONLINE).', 'Leave them out.');
  },
  deleting: ({ name }, site) => refuseWhileScheduled(site, 'STRARCBRM', name),
});
