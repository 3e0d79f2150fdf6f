import { Topic } from '../core/events.js';
import type { QualifiedName } from '../core/names.js';
import type { Site } from '../core/site.js';
import type { Memo } from '../core/store/memo.js';
import type { Schema } from '../core/store/migrations.js';
import { OPERATOR_QUEUE } from '../jobs/message-queues.js';

export const writersSchema: Schema = {
  name: 'writers',
  migrations: [
    `CREATE TABLE writers (
      name TEXT PRIMARY KEY,
      device TEXT UNIQUE,
      queue_library TEXT NOT NULL,
      queue TEXT NOT NULL,
      file_id INTEGER,
      state TEXT NOT NULL
    ) STRICT, WITHOUT ROWID;
    CREATE TABLE loaded_forms (
      device TEXT PRIMARY KEY,
      form_type TEXT NOT NULL
    ) STRICT, WITHOUT ROWID`,
  ],
};

/** What a reply makes the writer do: go on with the file, hold it, put it back on the queue, or end. */
export type Sequel = 'proceed' | 'hold' | 'requeue' | 'end';

/** What STRPRTWTR chooses. */
export interface WriterSettings {
  /** *ALL, *FORMS, or the one form type that it takes. */
  formType: string;
  formMessages: '*INQMSG' | '*MSG' | '*NOMSG' | '*INFOMSG';
  fileSeparators: number | '*FILE';
  separatorDrawer: number | '*FILE' | '*DEVD';
  align: '*FILE' | '*WTR' | '*FIRST';
  autoEnd: '*NO' | '*NORDYF' | '*FILEEND';
  messageQueue: string;
}

const DEFAULT_SETTINGS: WriterSettings = {
  formType: '*ALL',
  formMessages: '*INQMSG',
  fileSeparators: '*FILE',
  separatorDrawer: '*DEVD',
  align: '*FILE',
  autoEnd: '*NO',
  messageQueue: OPERATOR_QUEUE,
};

export interface NewWriter extends Partial<WriterSettings> {
  name: string;
  /** The name of a WriterKind. */
  kind: string;
  /** Null for a writer that has no printer. */
  device: string | null;
  queue: QualifiedName;
  startedBy: string;
  /** Who chose to send this queue here, where that took the authority to read it. */
  chosenBy?: string;
  /** Whatever else its kind has to remember, as plain data. */
  options?: unknown;
}

/** What CHGWTR can alter. */
export type WriterChange = Partial<WriterSettings & Pick<NewWriter, 'queue' | 'chosenBy'>>;

/** What has been done toward one copy. It outlasts the file's going back to the queue for another try. */
export interface CopyState {
  fileId: number;
  resumes: number;
  /** The steps before printing that are done, such as the separators. */
  steps: string[];
  /** The reply that let the writer go on, until the route has acted on it. */
  answer?: { id: string; reply: string };
}

/** A started writer. It is stored, so that it comes back as it was after a restart. */
export interface WriterRecord extends Omit<NewWriter, keyof WriterSettings>, WriterSettings {
  /** It ends once the copy in hand is done. */
  isEnding?: boolean;
  heldBy?: string;
  /** HLDSPLF OPTION(*PAGEEND), until the attempt has ended. */
  holdAsked?: { fileId: number; by: string };
  pending?: { when: '*NORDYF' | '*FILEEND'; change: WriterChange };
  /** The file that it has taken. */
  fileId: number | null;
  /** Set once some of that file may have printed. */
  receipt?: string;
  confirmedPage?: number;
  copy?: CopyState;
  /** The inquiry that it waits on. */
  question?: { key: number; replies: Record<string, Sequel> };
  /** The job whose separators were printed last. */
  lastJobId?: number;
  /** The form and page length for which the paper is lined up. Empty once that has been disturbed. */
  alignedFor?: string;
}

const loadWriter = (state: string): WriterRecord => Object.assign({}, DEFAULT_SETTINGS, JSON.parse(state));

export class WriterStore {
  /** Announced when a writer's record or its progress changes. */
  readonly changed = new Topic();

  private readonly known: Memo<readonly WriterRecord[]>;
  private readonly byName: Memo<{ state: string; record: WriterRecord } | undefined>;
  private readonly forms: Memo<string>;

  constructor(private readonly site: Site) {
    this.known = site.db.memo('writers');
    this.byName = site.db.memo('writers');
    this.forms = site.db.memo('loaded_forms');
  }

  private select(where: string, ...values: (string | number)[]): WriterRecord[] {
    const read = (): WriterRecord[] =>
      this.site.db
        .all<{ state: string }>(`SELECT state FROM writers WHERE ${where} ORDER BY name`, ...values)
        .map(({ state }) => loadWriter(state));
    return [...this.known.get(`${where} ${values.join('/')}`, read)];
  }

  all(): WriterRecord[] {
    return this.select('TRUE');
  }

  private stored(name: string): { state: string; record: WriterRecord } | undefined {
    return this.byName.get(name, () => {
      const state = this.site.db.value<string>('SELECT state FROM writers WHERE name = ?', name);
      return state === undefined ? undefined : { state, record: loadWriter(state) };
    });
  }

  find(name: string): WriterRecord | undefined {
    return this.stored(name)?.record;
  }

  onDevice(device: string): WriterRecord | undefined {
    return this.select('device = ?', device)[0];
  }

  onQueue({ library, name }: QualifiedName): WriterRecord[] {
    return this.select('queue_library = ? AND queue = ?', library, name);
  }

  holding(fileId: number): WriterRecord | undefined {
    return this.select('file_id = ?', fileId)[0];
  }

  add(writer: NewWriter): void {
    this.save({ ...writer, fileId: null });
  }

  /** A field that is given as `undefined` is cleared. */
  update(name: string, changes: Partial<WriterRecord>): void {
    const record = this.find(name);
    if (record) this.save(Object.assign({}, record, changes));
  }

  private save(record: NewWriter & Pick<WriterRecord, 'fileId'>): void {
    const { name, device, fileId } = record;
    const queue = { library: record.queue.library, name: record.queue.name };
    const state = JSON.stringify(Object.assign(record, { queue }));
    const { db } = this.site;
    if (state !== this.stored(name)?.state) {
      const sql = `INSERT INTO writers VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT (name) DO UPDATE SET
        (queue_library, queue, file_id, state) = (excluded.queue_library, excluded.queue, excluded.file_id, excluded.state)`;
      db.run(sql, name, device, queue.library, queue.name, fileId, state);
      this.byName.set(name, { state, record: loadWriter(state) });
    }
    db.afterCommit(() => this.changed.announce());
  }

  remove(name: string): void {
    this.write('DELETE FROM writers WHERE name = ?', name);
  }

  /** The paper stays in a printer when its writer ends, so this belongs to the printer. */
  loadedForm(device: string): string {
    const sql = 'SELECT form_type FROM loaded_forms WHERE device = ?';
    return this.forms.get(device, () => this.site.db.value<string>(sql, device) ?? '*STD');
  }

  setLoadedForm(device: string, formType: string): void {
    if (formType === '*STD') this.write('DELETE FROM loaded_forms WHERE device = ?', device);
    else this.write('REPLACE INTO loaded_forms VALUES (?, ?)', device, formType);
  }

  private write(sql: string, ...values: (string | number | null)[]): void {
    this.site.db.run(sql, ...values);
    this.site.db.afterCommit(() => this.changed.announce());
  }
}

/** The change that leaves a writer with no file. */
export const EMPTY_HANDED = {
  fileId: null,
  receipt: undefined,
  confirmedPage: undefined,
  question: undefined,
} as const satisfies Partial<WriterRecord>;
