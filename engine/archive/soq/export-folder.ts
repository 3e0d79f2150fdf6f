import { createHash } from 'node:crypto';
import type { Context } from '../../cl/command.js';
import { Failure } from '../../core/messages.js';
import { StreamFiles } from '../../files/stream-files.js';
import { addressOf, setPasswordOf, usableVolume } from '../../files/volumes/definition.js';
import { openVolume } from '../../files/volumes/open.js';
import { wholeOf } from '../../files/volumes/volume.js';
import { describeLocation, STREAM_FILES } from '../sets/location.js';
import { SaveSets } from '../sets/save-sets.js';
import { requireMounted } from '../sets/volume-label.js';
import { volumeOf } from './devices.js';
import type { SaveRequest } from './save-params.js';

type Bytes = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

interface Medium {
  write(path: string, bytes: Bytes): Promise<unknown>;
  read(path: string): Bytes;
  remove(path: string): unknown;
  close(): void;
}

function amongStreamFiles({ site, session }: Context): Medium {
  const files = site.use(StreamFiles);
  return {
    write: (path, bytes) => files.write(path, bytes, { owner: session.user, replace: false }),
    read: (path) => files.read(path),
    remove: (path) => files.exists(path) && files.remove(path),
    close() {},
  };
}

async function onVolume(name: string, { site, session }: Context): Promise<Medium> {
  const volume = await openVolume(addressOf(site, usableVolume(session, name)));
  await requireMounted(site, name, volume).catch((error: unknown) => {
    volume.close();
    throw error;
  });
  async function* read(path: string): AsyncGenerator<Uint8Array> {
    const file = await volume.open(path);
    try {
      if (file) yield* wholeOf(file);
    } finally {
      await file?.close();
    }
  }
  return { ...volume, read };
}

/** A new folder for one export, on a volume or among the stream files. Making one checks authority and writes nothing. */
export class ExportFolder {
  private readonly volume: string;
  private readonly path: string;

  constructor(
    kind: string,
    request: SaveRequest,
    private readonly context: Context,
  ) {
    const { site, session } = context;
    const { TODIR } = request;
    const own = site
      .use(SaveSets)
      .newPath(kind)
      .replace(/\.zip$/, '');
    this.volume = TODIR === undefined ? volumeOf(request, session) : STREAM_FILES;
    this.path = TODIR === undefined ? own : site.use(StreamFiles).normalise(`${TODIR}/${own.replace('/', '-')}`);
    if (TODIR !== undefined) site.use(StreamFiles).authorize(session, this.path, 'write');
    else this.checkVolume(request);
  }

  private checkVolume({ TYPE }: SaveRequest): void {
    const { site, session } = this.context;
    const remedy = 'Name a volume without a password in DEV, or a folder in TODIR.';
    if (this.volume === STREAM_FILES) {
      const cause = 'Another system is to read the files, and it cannot read a save file.';
      throw new Failure('GBR3750', `TYPE(${TYPE}) needs a volume or a folder.`, { cause, remedy, keyword: 'DEV' });
    }
    if (setPasswordOf(site, usableVolume(session, this.volume)) === undefined) return;
    throw new Failure('GBR3751', `TYPE(${TYPE}) cannot write to ${this.volume}, whose contents are to be encrypted.`, {
      cause: 'The volume has a SETPWD, and an export is plain files.',
      remedy,
      keyword: 'DEV',
    });
  }

  get name(): string {
    return describeLocation({ volume: this.volume, path: this.path });
  }

  /** `put` writes a file, reads it back and gives its SHA-256. If `work` fails, all that it wrote is removed. */
  async fill(work: (put: (name: string, bytes: Bytes) => Promise<string>) => Promise<void>): Promise<void> {
    const { context, volume } = this;
    const medium = volume === STREAM_FILES ? amongStreamFiles(context) : await onVolume(volume, context);
    const written: string[] = [];
    const put = async (name: string, bytes: Bytes): Promise<string> => {
      const path = `${this.path}/${name}`;
      const [sent, found] = [createHash('sha256'), createHash('sha256')];
      async function* measured(): AsyncGenerator<Uint8Array> {
        for await (const piece of bytes) {
          sent.update(piece);
          yield piece;
        }
      }
      await medium.write(path, measured());
      written.push(path);
      for await (const piece of medium.read(path)) found.update(piece);
      const checksum = sent.digest('hex');
      if (found.digest('hex') === checksum) return checksum;
      throw new Failure('GBR3752', `${name} in ${this.name} did not read back as it was written.`, {
        cause: 'The medium has a fault, or another program took the file too soon. The originals are untouched.',
        remedy: 'Use another medium. An importer must wait for index.csv.',
      });
    };
    try {
      await work(put);
    } catch (error) {
      // The fault that stopped the export may well stop this too. Without its index the folder does not look whole.
      for (const path of written.reverse()) await (async () => medium.remove(path))().catch(() => {});
      throw error;
    } finally {
      medium.close();
    }
  }
}
