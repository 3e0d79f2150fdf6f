import type { Session } from '../../cl/session.js';
import type { SpooledFile } from '../spooled-file.js';

/** What a cause lies in, in the order in which causes must be cleared. */
const STAGES = ['file', 'queue', 'writer', 'forms', 'printer', 'turn'] as const;

/** One reason why a file is not printing. */
export interface Cause {
  stage: (typeof STAGES)[number];
  /** One sentence, best under 44 characters: "The queue PRT02 is held (by BOB at 09:14)." */
  cause: string;
  /** A command that clears it and runs as it is, or null. */
  fix: string | null;
  /** What to do where no command helps: "Load paper; printing resumes." */
  advice?: string;
  /** More about it, for option 5. */
  details?: string;
}

export type CauseFinder = (file: SpooledFile, session: Session) => Cause[];

/** Answers WHYSPLF. Each subject that can keep a file from printing adds a finder in its `connect`. */
export class Diagnosis {
  private readonly finders: CauseFinder[] = [];

  /** A finder is asked about every file that is on a queue, whatever its status. */
  add(finder: CauseFinder): void {
    this.finders.push(finder);
  }

  causesOf(file: SpooledFile, session: Session): Cause[] {
    const causes = this.finders.flatMap((finder) => finder(file, session));
    return causes.sort((a, b) => STAGES.indexOf(a.stage) - STAGES.indexOf(b.stage));
  }
}
