import type { Check } from '../../core/checks.js';
import { Encryption } from '../../core/encryption/encryption.js';
import { readKeyFile, wrongKey } from '../../core/encryption/key-file.js';
import { keyFileOf, neededKeyIds } from '../../core/encryption/state.js';
import { explain } from '../../core/explain.js';
import type { Site } from '../../core/site.js';

/** A running site has its keys in memory, and would find out only at its next start that the file has gone. */
export function keyFileCheck(site: Site): Check {
  return {
    part: '*STORE',
    name: 'Key file',
    async *run({ repairs }) {
      const encryption = site.use(Encryption);
      const path = keyFileOf(site.db);
      try {
        for (const id of neededKeyIds(encryption.state)) {
          if (!readKeyFile(path).some((key) => key.id === id)) throw wrongKey(path, id);
        }
      } catch (error) {
        const { text, remedy } = explain(error);
        const isRepaired =
          repairs &&
          (await encryption.storeKeys().then(
            () => true,
            () => false,
          ));
        yield { object: 'Key file', problem: text, remedy, isRepaired };
      }
    },
  };
}
