import { Topic } from '../../core/events.js';
import { explain } from '../../core/explain.js';
import type { Site } from '../../core/site.js';
import { Settings } from '../../core/store/settings.js';
import { MessageQueues, OPERATOR_QUEUE } from '../../jobs/message-queues.js';
import { faultWarning } from './fault-warning.js';

const keyOf = (group: string): string => `brms.failure.${group}`;

/** Remembers the control groups whose last backup failed, since nobody watches one at night. */
export class BackupFailures {
  readonly changed = new Topic();

  constructor(private readonly site: Site) {}

  of(group: string): string | undefined {
    return this.site.use(Settings).get<string>(keyOf(group));
  }

  note(group: string, error: unknown): void {
    const fault = explain(error);
    const message = faultWarning('GBR3922', `Backup ${group} failed.`, fault);
    this.site.use(Settings).set(keyOf(group), fault.text);
    this.site.use(MessageQueues).send(message, { queue: OPERATOR_QUEUE, sender: 'BRMS' });
    this.changed.announce();
  }

  clear(group: string): void {
    this.site.use(Settings).remove(keyOf(group));
    this.site.db.afterCommit(() => this.changed.announce());
  }
}
