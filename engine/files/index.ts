import { Definitions } from '../cl/definitions/definitions.js';
import type { Subject } from '../cl/subject.js';
import { Checks } from '../core/checks.js';
import { streamFilesCheck } from './check.js';
import { FILE_COMMANDS } from './commands.js';
import { mounts } from './mounts.js';
import { StreamFiles, streamFilesSchema } from './stream-files.js';
import { volumes } from './volumes/definition.js';

export const files: Subject = {
  schemas: [streamFilesSchema],
  definitions: [mounts, volumes],
  commands: FILE_COMMANDS,
  connect(site) {
    site.use(Checks).add(streamFilesCheck(site));
    site.use(Definitions).changed.listen(({ type }) => type === mounts.type && site.use(StreamFiles).loadMounts());
  },
  recover: (site) => site.use(StreamFiles).recover(),
};
