import type { Socket } from 'node:net';
import { definition } from '../cl/definitions/definition.js';
import { Definitions } from '../cl/definitions/definitions.js';
import { Topic } from '../core/events.js';
import { log } from '../core/log.js';
import type { Site } from '../core/site.js';
import { alteredOnlyWith } from '../security/authority.js';
import { ALLOW, isAllowed } from './allow-list.js';
import { addressOf } from './door.js';

export const LISTENER_NAMES = ['SSH', 'LPD', 'IPP', 'METRICS'] as const;

export const listeners = definition({
  type: '*LSN',
  noun: 'listener',
  help: 'The listeners SSH, LPD, IPP and METRICS take connections from the network. greenbar serve chooses their ports.',
  keyword: 'LSN',
  suffix: 'LSN',
  commandNames: { create: null, copy: null, delete: null, list: null },
  attributes: { ALLOW },
  listed: { ALLOW: 40 },
  authorize: alteredOnlyWith('a listener', '*IOSYSCFG'),
});

export interface WayInState {
  /** While it listens. */
  port?: number;
  /** Why it does not work, while it does not. */
  trouble?: string;
  lastRefused?: string;
}

/** How each way in is doing at the moment. */
export class WaysIn {
  readonly changed = new Topic();
  /** The address that the server listens on, which raw ports share. */
  host = '127.0.0.1';
  private readonly states = new Map<string, WayInState>();

  constructor(private readonly site: Site) {}

  stateOf(type: string, name: string): WayInState {
    return this.states.get(`${type} ${name}`) ?? {};
  }

  note(type: string, name: string, state: WayInState): void {
    this.states.set(`${type} ${name}`, { ...this.stateOf(type, name), ...state });
    this.changed.announce();
  }

  /** Cuts off a connection from an address that is not allowed. Returns whether it was let through. */
  screen(type: string, name: string, allowed: readonly string[], socket: Socket): boolean {
    const address = addressOf(socket);
    if (isAllowed(allowed, address)) return true;
    if (this.stateOf(type, name).lastRefused !== address)
      log.warn(`${name} refused a connection from ${address}, which its ALLOW list does not hold.`);
    this.note(type, name, { lastRefused: address });
    // A raw sender would take an orderly close for success.
    socket.on('error', () => {}).resetAndDestroy();
    return false;
  }

  admits(name: (typeof LISTENER_NAMES)[number], socket: Socket): boolean {
    const { ALLOW: allowed } = this.site.use(Definitions).require(listeners, name).attributes;
    return this.screen(listeners.type, name, allowed, socket);
  }
}
