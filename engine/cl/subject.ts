import type { Site } from '../core/site.js';
import type { Schema } from '../core/store/migrations.js';
import type { Command } from './command.js';
import type { Definition } from './definitions/definition.js';
import type { SystemValue } from './system-values.js';

/** What one folder of the engine contributes to a site. The steps run in this order, lower folders first. */
export interface Subject {
  schemas?: readonly Schema[];
  /** Each brings its own commands and setup screens. */
  definitions?: readonly Definition[];
  commands?: readonly Command[];
  systemValues?: readonly SystemValue[];
  /** Plugs this subject into the hooks of lower ones. It must not touch the database, which may not be ready. */
  connect?(site: Site): void;
  /** Creates what a site has from the start. It runs once, in the transaction that creates the first schema. */
  install?(site: Site): void;
  /** Clears up after a crash, each time the directory is opened. */
  recover?(site: Site): void | Promise<void>;
  /** Starts background work, which ends when `site.stopping` is aborted. One-shot commands skip this. */
  start?(site: Site): void;
}
