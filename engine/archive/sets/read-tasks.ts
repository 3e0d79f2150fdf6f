import { createHash } from 'node:crypto';
import { Failure } from '../../core/messages.js';
import type { Task } from '../../core/workers/task.js';
import { ZipFault, type ZipMember, zipMembers } from '../../core/zip-reader.js';
import { SealedFile } from '../../core/zip-seal.js';
import { openVolume } from '../../files/volumes/open.js';
import type { VolumeAddress } from '../../files/volumes/volume.js';
import { damagedSet, dataOf, MANIFEST, type SavedData, type SavedItem, type SetHeader } from './manifest.js';
import { notASet, readManifest } from './manifest-text.js';

/** Where a set is and how to open it, as plain data. */
export interface SetAddress {
  volume: VolumeAddress;
  path: string;
  /** How messages name it. */
  name: string;
  password?: string;
}

export interface SetFacts {
  header: SetHeader;
  /** Of the ZIP file. */
  size: number;
  isEncrypted: boolean;
}

const ITEMS_AT_A_TIME = 500;
const ALWAYS_UNPACKED = 32 * 1024 * 1024;
const MOST_EXPANSION = 200;

export function missingSet(name: string): Failure {
  return new Failure('GBR3314', `Save set ${name} not found.`, {
    cause: 'It has been moved or deleted, or another medium is mounted there.',
    remedy: 'Mount the right medium, or correct the name. RBLDCAT lists what a volume holds now.',
  });
}

function failureOf(error: unknown, { name, password }: SetAddress): unknown {
  if (!(error instanceof ZipFault)) return error;
  if (error.kind === 'damage') return damagedSet(name, `the ZIP file cannot be read (${error.message})`);
  return new Failure('GBR3315', `The password for save set ${name} is ${password ? 'wrong' : 'missing'}.`, {
    cause: 'The set is encrypted, and nothing was read from it.',
    remedy: "Give the password that it was saved with. If the command names none, that is the volume's SETPWD.",
  });
}

/** Other members are written to disk as they come, and may be all blanks. What a manifest lists is held in memory. */
function checkExpansion({ size, storedSize }: ZipMember, name: string): void {
  if (size <= ALWAYS_UNPACKED || size <= storedSize * MOST_EXPANSION) return;
  throw new Failure('GBR4406', `The manifest of save set ${name} unpacks to over ${MOST_EXPANSION} times its size.`, {
    cause: 'No manifest that Greenbar writes does that, so nothing was read from it.',
    remedy: 'Use another copy of the set.',
  });
}

type Members = Map<string, ZipMember>;

async function* withMembers<Value>(
  address: SetAddress,
  use: (members: Members, size: number) => AsyncIterable<Value>,
  checksSeal = false,
): AsyncGenerator<Value> {
  const volume = await openVolume(address.volume);
  try {
    const file = await volume.open(address.path);
    if (!file) throw missingSet(address.name);
    try {
      const watched = checksSeal ? new SealedFile(file) : undefined;
      yield* use(new Map((await zipMembers(watched ?? file)).map((member) => [member.name, member])), file.size);
      if (await watched?.isSealBroken())
        throw damagedSet(address.name, 'the ZIP file does not match its own checksum, though its members are whole');
    } finally {
      await file.close();
    }
  } catch (error) {
    throw failureOf(error, address);
  } finally {
    volume.close();
  }
}

async function* checkedBytes(members: Members, data: SavedData, address: SetAddress): AsyncGenerator<Uint8Array> {
  const member = members.get(data.entry);
  if (!member) throw damagedSet(address.name, `${data.entry} is missing from it`);
  const hash = createHash('sha256');
  let size = 0;
  for await (const bytes of member.bytes(address.password)) {
    size += bytes.length;
    if (size > data.size) break;
    hash.update(bytes);
    yield bytes;
  }
  if (size !== data.size || hash.digest('hex') !== data.sha256) {
    throw damagedSet(address.name, `${data.entry} does not match its checksum`);
  }
}

/** A set's facts, and then its items in batches. With `verifies`, every byte is checked before the task ends. */
export const readManifestTask: Task<{ address: SetAddress; verifies: boolean }, SetFacts | SavedItem[]> = {
  moduleUrl: import.meta.url,
  name: 'readManifestTask',
  run: ({ address, verifies }) =>
    withMembers(
      address,
      async function* (members, size) {
        const manifest = members.get(MANIFEST);
        if (!manifest) throw notASet(address.name);
        checkExpansion(manifest, address.name);
        const batch: SavedItem[] = [];
        const toVerify = new Map<string, SavedData>();
        for await (const part of readManifest(manifest.bytes(address.password), address.name)) {
          if (!('kind' in part)) {
            yield { header: part, size, isEncrypted: manifest.isEncrypted };
            continue;
          }
          if (verifies) for (const data of dataOf(part)) toVerify.set(`${data.sha256} ${data.entry}`, data);
          if (batch.push(part) === ITEMS_AT_A_TIME) yield batch.splice(0);
        }
        for (const data of toVerify.values()) for await (const _ of checkedBytes(members, data, address));
        yield batch;
      },
      verifies,
    ),
};

/** The bytes of some members, each followed by `checked` once it has proved whole. */
export const readDataTask: Task<{ address: SetAddress; wanted: SavedData[] }, Uint8Array | 'checked'> = {
  moduleUrl: import.meta.url,
  name: 'readDataTask',
  run: ({ address, wanted }) =>
    withMembers(address, async function* (members) {
      for (const data of wanted) {
        yield* checkedBytes(members, data, address);
        yield 'checked' as const;
      }
    }),
};
