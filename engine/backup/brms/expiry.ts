// Which media may go. It is pure: the caller gives the media and the time.

export type Retention = { kind: 'until'; time: number } | { kind: 'versions'; count: number } | { kind: 'permanent' };

export interface Expirable {
  id: number;
  /** Versions are counted among the media of one series, such as the full saves of one control group. */
  series: string;
  /** For an incremental save: the save that it records the changes since. */
  baseId: number | undefined;
  retention: Retention;
  /** It stays whatever its retention says, and why. */
  pinned?: string;
}

export type Standing =
  | { kind: 'active' }
  /** Its own time is up. */
  | { kind: 'kept'; reason: string }
  | { kind: 'expired' };

function isDue({ retention }: Expirable, newer: number, now: number): boolean {
  if (retention.kind === 'versions') return newer >= retention.count;
  return retention.kind === 'until' && retention.time < now;
}

/** By id, for media given oldest first. Whatever a live save builds on stays with it, through any number of incrementals. */
export function standingsOf(media: readonly Expirable[], now: number): Map<number, Standing> {
  const standings = new Map<number, Standing>();
  const newestFirst = [...media].reverse();
  const seen = new Map<string, number>();
  for (const medium of newestFirst) {
    const newer = seen.get(medium.series) ?? 0;
    seen.set(medium.series, newer + 1);
    if (!isDue(medium, newer, now)) standings.set(medium.id, { kind: 'active' });
    else standings.set(medium.id, medium.pinned ? { kind: 'kept', reason: medium.pinned } : { kind: 'expired' });
  }
  const byId = new Map(media.map((medium) => [medium.id, medium]));
  const live = newestFirst.filter(({ id }) => standings.get(id)?.kind !== 'expired');
  for (const medium of live) {
    let base = byId.get(medium.baseId ?? 0);
    for (; base && standings.get(base.id)?.kind === 'expired'; base = byId.get(base.baseId ?? 0)) {
      standings.set(base.id, { kind: 'kept', reason: 'a later incremental save needs it' });
    }
  }
  return standings;
}
