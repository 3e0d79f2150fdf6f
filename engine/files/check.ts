import type { Check } from '../core/checks.js';
import type { Site } from '../core/site.js';
import { StreamFiles } from './stream-files.js';

export function streamFilesCheck(site: Site): Check {
  return {
    part: '*STORE',
    name: 'Stream files',
    async *run({ repairs, signal }) {
      const files = site.use(StreamFiles);
      for await (const path of files.lostPaths(signal)) {
        if (repairs) files.forget(path);
        const remedy = 'Restore the file, or let RCTSPORQ REPAIR(*YES) drop its record.';
        yield {
          object: `Stream file ${path}`,
          problem: 'It has a recorded owner, and is not on the disk.',
          isRepaired: repairs,
          remedy,
        };
      }
    },
  };
}
