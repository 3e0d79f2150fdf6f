import type { Bytes } from '../../core/atomic-file.js';
import { asFailure, codeOf } from '../../core/explain.js';
import { FolderVolume } from './folder.js';
import { S3Volume } from './s3.js';
import { SftpVolume } from './sftp.js';
import { existsAlready, type Volume, type VolumeAddress, volumeFault } from './volume.js';

function connect(address: VolumeAddress): Promise<Volume> {
  switch (address.kind) {
    case 'folder':
      return FolderVolume.open(address);
    case 'sftp':
      return SftpVolume.open(address);
    case 's3':
      return S3Volume.open(address);
  }
}

/** So that a fault in making the bytes is not blamed on the volume. */
async function* withOwnFaults(bytes: Bytes): AsyncGenerator<Uint8Array> {
  try {
    yield* bytes;
  } catch (error) {
    throw asFailure(error);
  }
}

/** A volume of any kind, all of whose faults are failures that name it. It works on a worker too. Close it. */
export async function openVolume(address: VolumeAddress): Promise<Volume> {
  const fail = (error: unknown): never => {
    throw volumeFault(address.name, error);
  };
  const volume = await connect(address).catch(fail);
  return {
    write: (path, bytes) =>
      volume
        .write(path, withOwnFaults(bytes))
        .catch((error: unknown) => fail(codeOf(error) === 'EEXIST' ? existsAlready(address.name, path) : error)),
    async open(path) {
      const file = await volume.open(path).catch(fail);
      return file && { ...file, read: (offset, length) => file.read(offset, length).catch(fail) };
    },
    rename: (from, to) => volume.rename(from, to).catch(fail),
    remove: (path) => volume.remove(path).catch(fail),
    async *list() {
      try {
        yield* volume.list();
      } catch (error) {
        fail(error);
      }
    },
    close: () => volume.close(),
  };
}

export async function withVolume<Result>(
  address: VolumeAddress,
  use: (volume: Volume) => Promise<Result>,
): Promise<Result> {
  const volume = await openVolume(address);
  return use(volume).finally(() => volume.close());
}
