import { command } from '../../cl/command.js';
import { DetailsView } from '../../cl/views/details.js';
import type { Fact } from '../../cl/views/view.js';
import { formatDateTime, isoTime } from '../../core/dates.js';
import type { Site } from '../../core/site.js';
import type { HealthCheck, HealthNote } from '../../spool/desk/health.js';
import { type LinkEnd, StandbyLink } from './link.js';
import { MINUTE } from './primary.js';

export interface StandbyStatus {
  role: '*PRIMARY' | '*STANDBY' | '*NONE';
  volume: string | null;
  otherSite: string | null;
  intervalMinutes: number | null;
  lastSentAt: string | null;
  /** The moment of the copy that the standby holds, as far as this site has heard. */
  heldAsOf: string | null;
  /** What a takeover now would lose. */
  behindSeconds: number | null;
  takenOverAt: string | null;
  fault: string | null;
}

const isoOrNull = (time: number | undefined): string | null => (time === undefined ? null : isoTime(time));

export function statusOf(site: Site): StandbyStatus {
  const { end } = site.use(StandbyLink);
  const primary = end?.role === 'primary' ? end : undefined;
  const offer = end?.role === 'standby' ? end.held : primary?.sent;
  const held = primary ? primary.received : offer;
  const roles = { primary: '*PRIMARY', standby: '*STANDBY' } as const satisfies Record<LinkEnd['role'], string>;
  return {
    role: end ? roles[end.role] : '*NONE',
    volume: end?.volume ?? null,
    otherSite: held?.siteName ?? null,
    intervalMinutes: offer?.interval ?? null,
    lastSentAt: isoOrNull(primary?.sent.savedAt),
    heldAsOf: isoOrNull(held?.savedAt),
    behindSeconds: held ? Math.max(0, Math.round((site.clock.now() - held.savedAt) / 1000)) : null,
    takenOverAt: isoOrNull(primary?.received?.takenOverAt),
    fault: end?.fault ?? null,
  };
}

function spanOf(seconds: number): string {
  const minutes = Math.floor(seconds / 60);
  if (minutes < 120) return `${minutes} min`;
  return minutes < 48 * 60 ? `${Math.floor(minutes / 60)} hours` : `${Math.floor(minutes / (24 * 60))} days`;
}

/** Each site looks at the volume once a minute, and a copy takes time to write and to fetch. */
const SLACK = 5 * MINUTE;

function noteOf({
  role,
  behindSeconds,
  intervalMinutes,
  takenOverAt,
  fault,
}: StandbyStatus): Omit<HealthNote, 'command'> {
  if (takenOverAt) return { text: 'the standby has taken over', level: 'alert' };
  const who = role === '*STANDBY' ? 'this standby' : 'standby';
  if (behindSeconds === null) return { text: `${who} has no copy yet`, level: fault ? 'alert' : 'caution' };
  const isLate = behindSeconds * 1000 > 2 * (intervalMinutes ?? 0) * MINUTE + SLACK;
  const text = `${who} is ${spanOf(behindSeconds)} behind${fault ? ', and failing' : ''}`;
  return { text, level: fault || isLate ? 'alert' : 'fine' };
}

export function standbyHealth(site: Site): HealthCheck {
  return {
    notes: () => (site.use(StandbyLink).end ? [{ ...noteOf(statusOf(site)), command: 'DSPSTBY' }] : []),
    changes: [site.use(StandbyLink).changed],
  };
}

function factsOf(status: StandbyStatus): Fact[] {
  const { role, volume, otherSite, intervalMinutes, lastSentAt, heldAsOf, behindSeconds, takenOverAt, fault } = status;
  const fact = (label: string, value: string | null, help?: string): Fact[] =>
    value === null ? [] : [{ label, value, help }];
  const roles = {
    '*PRIMARY': 'Primary: it sends copies',
    '*STANDBY': 'Standby: it holds a copy, and prints nothing',
    '*NONE': 'None. STRSTBYCPY or STRSTBY gives it one',
  };
  const behind = behindSeconds === null ? 'It has no copy yet' : spanOf(behindSeconds);
  return [
    ...fact('Role of this site', roles[role]),
    ...fact('Volume', volume, 'The volume that both sites reach.'),
    ...fact('Other site', otherSite),
    ...fact('Minutes between copies', intervalMinutes === null ? null : String(intervalMinutes)),
    ...fact('Last copy sent', lastSentAt && formatDateTime(lastSentAt)),
    ...fact('Standby holds the site as of', heldAsOf && formatDateTime(heldAsOf)),
    ...fact(
      'Standby is behind by',
      role === '*NONE' ? null : behind,
      'A takeover now would lose what arrived in that time.',
    ),
    ...fact('Standby took over', takenOverAt && formatDateTime(takenOverAt)),
    ...fact('Last attempt failed', fault, 'It is tried again each minute.'),
  ];
}

export const DSPSTBY = command({
  name: 'DSPSTBY',
  title: 'Display Standby',
  help: 'Shows, at either site, how far the standby is behind the primary.',
  params: {},
  needs: ['*SAVSYS', '*ALLOBJ', '*JOBCTL'],
  run: (_args, { site }) =>
    new DetailsView('Display Standby', () => {
      const row = statusOf(site);
      return { facts: factsOf(row), row };
    }),
});
