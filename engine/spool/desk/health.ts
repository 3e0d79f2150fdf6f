import type { Session } from '../../cl/session.js';
import type { Cancel } from '../../core/clock.js';

export interface HealthNote {
  /** A few words with no full stop, since several share a line: "2 writers stopped". */
  text: string;
  /** `fine` is a plain figure, `caution` is worth a look, and `alert` waits for a person. */
  level: 'fine' | 'caution' | 'alert';
  /** The command that shows more. */
  command: string;
}

export interface HealthCheck {
  /** It runs whenever the main menu is drawn, so it must be quick. With nothing to report it gives no notes. */
  notes(session: Session): HealthNote[];
  /** Whatever announces that the notes may have changed. */
  changes: readonly { listen(listener: () => void): Cancel }[];
}

/** The lines above the main menu. Each subject that can be in trouble adds a check in its `connect`. */
export class Health {
  private readonly checks: HealthCheck[] = [];

  add(check: HealthCheck): void {
    this.checks.push(check);
  }

  notes(session: Session): HealthNote[] {
    return this.checks.flatMap((check) => check.notes(session));
  }

  changes(): HealthCheck['changes'][number][] {
    return this.checks.flatMap((check) => check.changes);
  }
}
