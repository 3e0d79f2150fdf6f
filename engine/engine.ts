import { setMaxListeners } from 'node:events';
import { check } from './archive/check/index.js';
import { diskEncryption } from './archive/encryption/index.js';
import { media } from './archive/media/index.js';
import { online } from './archive/online/index.js';
import { search } from './archive/search/index.js';
import { saveSets } from './archive/sets/index.js';
import { soq } from './archive/soq/index.js';
import { brms } from './backup/brms/index.js';
import { configurationExport } from './backup/export/index.js';
import { backup } from './backup/index.js';
import { standby } from './backup/standby/index.js';
import type { Command } from './cl/command.js';
import { Commands } from './cl/commands.js';
import { commandsOf } from './cl/definitions/commands.js';
import { Definitions } from './cl/definitions/definitions.js';
import { cl } from './cl/index.js';
import type { Subject } from './cl/subject.js';
import { SystemValues } from './cl/system-values.js';
import { convert } from './convert/index.js';
import { tables } from './convert/tables/index.js';
import type { Clock } from './core/clock.js';
import { requireKeys } from './core/encryption/keyring.js';
import { Site } from './core/site.js';
import { Database } from './core/store/database.js';
import { migrate, Schemas } from './core/store/migrations.js';
import { type Ownership, takeOwnership, unusableDirectory } from './core/store/ownership.js';
import { finishReplacement } from './core/store/replacement.js';
import { files } from './files/index.js';
import { intake } from './intake/index.js';
import { jobs } from './jobs/index.js';
import { mail } from './mail/index.js';
import { monitorSubject } from './monitors/index.js';
import { systemStatus } from './monitors/status/index.js';
import { security } from './security/index.js';
import { desk } from './spool/desk/index.js';
import { spool } from './spool/index.js';
import { routing } from './spool/routing/index.js';
import { withPrintedOutput } from './spool/routing/print-views.js';
import { transfer } from './transfer/index.js';
import { writers } from './writers/index.js';
import { remote } from './writers/remote/index.js';

/** From the bottom up. */
const SUBJECTS: readonly Subject[] = [
  cl,
  security,
  jobs,
  files,
  spool,
  desk,
  routing,
  transfer,
  convert,
  tables,
  intake,
  writers,
  remote,
  mail,
  saveSets,
  check,
  diskEncryption,
  soq,
  search,
  online,
  media,
  monitorSubject,
  backup,
  brms,
  standby,
  systemStatus,
  configurationExport,
];

/** Every command of the engine. It needs no data directory. */
export function engineCommands(): Command[] {
  const all = SUBJECTS.flatMap(({ commands = [], definitions = [] }) => [
    ...commands,
    ...definitions.flatMap(commandsOf),
  ]);
  return all.map(withPrintedOutput);
}

export interface EngineOptions {
  clock?: Clock;
  /** Commands from above the engine, such as GO. */
  commands?: readonly Command[];
}

/** The subjects, assembled around one data directory that this process owns. */
export class Engine {
  private constructor(
    readonly site: Site,
    private readonly ownership: Ownership,
  ) {}

  /** Opens a data directory, creating it if need be. Returns nothing if it has an owner already. */
  static async open(directory: string, { clock, commands = [] }: EngineOptions = {}): Promise<Engine | undefined> {
    const ownership = takeOwnership(directory);
    if (!ownership) return undefined;
    let db: Database | undefined;
    try {
      finishReplacement(directory);
      db = Database.open(directory);
      requireKeys(db);
      const site = new Site(directory, db, clock);
      setMaxListeners(0, site.stopping);
      site.use(Commands).add([...engineCommands(), ...commands]);
      for (const kind of SUBJECTS.flatMap(({ definitions = [] }) => definitions)) site.use(Definitions).register(kind);
      site.use(SystemValues).register(SUBJECTS.flatMap(({ systemValues = [] }) => systemValues));
      for (const subject of SUBJECTS) subject.connect?.(site);
      site.use(Schemas).all = SUBJECTS.flatMap(({ schemas = [] }) => schemas);
      migrate(db, site.use(Schemas).all, (created) => {
        for (const subject of SUBJECTS) {
          if (created.includes(subject.schemas?.[0]?.name ?? '')) subject.install?.(site);
        }
      });
      for (const subject of SUBJECTS) await subject.recover?.(site);
      return new Engine(site, ownership);
    } catch (error) {
      db?.close();
      ownership.release();
      throw unusableDirectory(directory, error);
    }
  }

  /** Starts the writers and all other background work. */
  serve(): void {
    this.site.isServing = true;
    for (const subject of SUBJECTS) subject.start?.(this.site);
  }

  async close(): Promise<void> {
    await this.site.stop();
    this.site.db.close();
    this.ownership.release();
  }
}
