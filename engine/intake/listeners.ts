import type { Socket } from 'node:net';
import { definition } from '../cl/definitions/definition.js';
import { Definitions } from '../cl/definitions/definitions.js';
import { SystemValues, systemValue } from '../cl/system-values.js';
import * as valueType from '../cl/types.js';
import { Topic } from '../core/events.js';
import { log } from '../core/log.js';
import { Failure } from '../core/messages.js';
import type { Site } from '../core/site.js';
import { alteredOnlyWith } from '../security/authority.js';
import { ALLOW, isAllowed } from './allow-list.js';
import { addressOf, reportRefusal } from './door.js';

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

export const QMAXADRCNN = systemValue('QMAXADRCNN', valueType.integer(1, 99_999), {
  prompt: 'Connections from one address',
  help: 'How many one address may have open to each listener or raw port. More are cut off unheard.',
  default: '500',
  needs: ['*IOSYSCFG'],
});

function tooManyConnections(most: number): Failure {
  return new Failure('GBR4403', `The address has as many connections open as it may: ${most} (QMAXADRCNN).`, {
    cause: 'It opens connections and does not close them, or many people share it.',
    remedy: 'Look at that machine, or raise the limit with CHGSYSVAL QMAXADRCNN.',
  });
}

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
  /** By way in and address. `isTold` keeps a flood from filling the log. */
  private readonly connections = new Map<string, { open: number; isTold?: boolean }>();

  constructor(private readonly site: Site) {}

  stateOf(type: string, name: string): WayInState {
    return this.states.get(`${type} ${name}`) ?? {};
  }

  note(type: string, name: string, state: WayInState): void {
    this.states.set(`${type} ${name}`, { ...this.stateOf(type, name), ...state });
    this.changed.announce();
  }

  /** Counts a connection for as long as it is open. Returns false if its address has too many already. */
  private count(type: string, name: string, address: string, socket: Socket): boolean {
    const key = `${type} ${name} ${address}`;
    const tally = this.connections.get(key) ?? { open: 0 };
    const most = this.site.use(SystemValues).get(QMAXADRCNN);
    if (tally.open >= most) {
      const what = `${name} connection from ${address}`;
      if (!tally.isTold)
        this.site.background(name, async () => reportRefusal(this.site, name, what, tooManyConnections(most)));
      tally.isTold = true;
      return false;
    }
    tally.open++;
    this.connections.set(key, tally);
    socket.on('close', () => --tally.open === 0 && this.connections.delete(key));
    return true;
  }

  /** Cuts off a connection from an address that is not allowed, or has too many. Returns whether it was let through. */
  screen(type: string, name: string, allowed: readonly string[], socket: Socket): boolean {
    const address = addressOf(socket);
    const isListed = isAllowed(allowed, address);
    if (isListed && this.count(type, name, address, socket)) return true;
    if (!isListed && this.stateOf(type, name).lastRefused !== address)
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
