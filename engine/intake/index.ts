import { Definitions } from '../cl/definitions/definitions.js';
import type { Subject } from '../cl/subject.js';
import { KeptFolders } from '../files/kept-folders.js';
import { SYSTEM_OWNER } from '../security/authority.js';
import { Health } from '../spool/desk/health.js';
import { Spool } from '../spool/spool.js';
import { FolderWatcher, takenFilesSchema } from './folders/folder-watcher.js';
import { type WatchedFolder, watchedFolders } from './folders/watched-folders.js';
import { IppJobs, ippJobsSchema } from './ipp/jobs.js';
import { LISTENER_NAMES, listeners, QMAXADRCNN } from './listeners.js';
import { RawPorts, rawPorts } from './raw-ports.js';
import { Senders, sendersSchema } from './senders.js';
import { WRKLSN, waysInHealth } from './wrklsn.js';

export const intake: Subject = {
  schemas: [sendersSchema, ippJobsSchema, takenFilesSchema],
  definitions: [listeners, rawPorts, watchedFolders],
  commands: [WRKLSN],
  systemValues: [QMAXADRCNN],

  connect(site) {
    site.use(Health).add(waysInHealth(site));
    const watched = (): WatchedFolder[] => site.use(Definitions).list(watchedFolders);
    site.use(KeptFolders).add(() => watched().map(({ attributes }) => attributes.PATH));
    site.use(Spool).record((change) => {
      const ippJob = site.use(Senders).forgetIfDone(change);
      if (ippJob !== undefined) site.use(IppJobs).fileDone(ippJob, change);
    });
  },

  install(site) {
    for (const name of LISTENER_NAMES) site.use(Definitions).create(listeners, name, SYSTEM_OWNER);
  },

  start(site) {
    site.use(RawPorts).serve();
    site.use(FolderWatcher).serve();
  },
};
