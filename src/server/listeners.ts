import type { Address, Listener } from '../../engine/core/listen.js';
import type { Site } from '../../engine/core/site.js';
import { listenForIpp } from '../../engine/intake/ipp/server.js';
import { listenForLpd } from '../../engine/intake/lpd/server.js';
import { listenForMetrics } from '../../engine/monitors/status/server.js';
import { listenForSsh } from '../ssh/server.js';

export type Protocol = 'ssh' | 'lpd' | 'ipp' | 'metrics';

interface ListenerKind {
  defaultPort: number | 'off';
  listen(site: Site, address: Address): Promise<Listener>;
}

/** In the order of the ready line. */
export const LISTENERS: Record<Protocol, ListenerKind> = {
  ssh: { defaultPort: 2222, listen: listenForSsh },
  lpd: { defaultPort: 5515, listen: listenForLpd },
  ipp: { defaultPort: 8631, listen: listenForIpp },
  metrics: { defaultPort: 'off', listen: listenForMetrics },
};
