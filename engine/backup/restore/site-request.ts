import type { SetLocation } from '../../archive/sets/location.js';
import type { SetHeader } from '../../archive/sets/manifest.js';
import type { Message } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import type { Opening } from '../passwords.js';
import type { Progress } from '../save.js';

export interface SiteRestoreRequest extends Opening, Progress {
  /** The last set of a chain. The earlier ones are found from it. */
  location: SetLocation;
  /** Needed unless this site is as good as new. */
  replace?: boolean;
  /** For a site that runs but accepts no files, as a standby does. It need not be stopped first. */
  isIdle?: boolean;
  /** Holds every output queue, so that nothing prints a second time before someone has looked. */
  holdsQueues?: boolean;
  /**
   * Last changes to the restored site, before it is committed. Only its database and files are there: no subject is
   * connected to it, and no definitions are registered.
   */
  adjust?(restored: Site): void | Promise<void>;
}

export interface SiteRestored {
  header: SetHeader;
  sets: number;
  objects: number;
  spooledFiles: number;
  streamFiles: number;
  warnings: Message[];
}
