import { Definitions } from '../cl/definitions/definitions.js';
import { Failure } from '../core/messages.js';
import type { Actor } from '../security/authority.js';
import { mayUseFile } from './authority.js';
import { outputQueues } from './output-queues.js';
import type { SpooledFile } from './spooled-file.js';

/** A spec, a list or a bundle that says where pages go. */
export interface Steering {
  name: string;
  owner: string;
}

/**
 * Whoever can alter a spec chooses where the pages go. So a file from a restricted queue, or from one that has
 * been deleted, follows only the actor's own specs and those of users who may read it.
 */
export function requireTrusted({ site, user }: Actor, file: SpooledFile, specs: readonly Steering[]): void {
  const queue = site.use(Definitions).find(outputQueues, file.queue)?.attributes;
  if (queue?.OPRCTL && queue.DSPDTA !== '*OWNER') return;
  const mayRead = (owner: string): boolean => queue !== undefined && mayUseFile({ site, user: owner }, file, 'read');
  const foreign = specs.find(({ owner }) => owner !== user && !mayRead(owner));
  if (!foreign) return;
  throw new Failure('GBR0650', `${foreign.name} belongs to ${foreign.owner}, who may not read the file.`, {
    cause: `Its owner could change where the pages go, and ${file.queue.name} is a restricted queue.`,
    remedy: `Copy ${foreign.name}, which makes the copy yours, and use that.`,
  });
}
