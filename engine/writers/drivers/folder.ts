import { posix } from 'node:path';
import { explain } from '../../core/explain.js';
import { StreamFiles } from '../../files/stream-files.js';
import type { Driver } from './driver.js';

/** Failures of the folder rather than of the file: a full disk, or a path that cannot be written. */
const FOLDER_FAULTS = ['GBR0002', 'GBR0004', 'CPFA0A0', 'CPFA0A2'];

/** `file:/printed`: each copy becomes a stream file, which belongs to the owner of the spooled file. */
export const folderDriver: Driver = {
  faultIn: (uri) =>
    uri.host || uri.pathname === '/' ? "It must name a folder under ifs/, as in 'file:/printed'." : undefined,

  async print({ site, uri, file, extension, bytes, handOver }) {
    const files = site.use(StreamFiles);
    const stem = posix.join(
      decodeURIComponent(uri.pathname),
      [file.name, file.job.number, file.job.user, file.job.name, file.number].join('_'),
    );
    try {
      let path = `${stem}.${extension}`;
      for (let copy = 2; files.exists(path); copy++) path = `${stem}-${copy}.${extension}`;
      handOver(path);
      await files.write(path, bytes(), { owner: file.owner, replace: false });
      return { kind: 'printed' };
    } catch (error) {
      const { id, text } = explain(error);
      return { kind: FOLDER_FAULTS.includes(id) ? 'unreachable' : 'rejected', reason: text };
    }
  },

  // A stream file appears whole or not at all, so its presence settles the matter.
  async resume(path, { site }) {
    return site.use(StreamFiles).exists(path)
      ? { kind: 'printed' }
      : { kind: 'unreachable', reason: 'It had not been written.' };
  },
};
