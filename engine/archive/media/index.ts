import type { Subject } from '../../cl/subject.js';
import { explain } from '../../core/explain.js';
import { log } from '../../core/log.js';
import { KeptFolders } from '../../files/kept-folders.js';
import { Places } from '../../spool/desk/places.js';
import { ChangeableEntries } from '../online/chgsoent.js';
import { SaveSets } from '../sets/save-sets.js';
import { ARCFILE_FOLDERS } from './arcfiles.js';
import { ARCOLE, ARCOUTQ, OPTOLE, OPTOUTQ } from './archive-commands.js';
import { refuseIfAnyHeld } from './authority.js';
import { changeableIn } from './changing.js';
import { DSPARCE, DSPOPTE } from './display-commands.js';
import { HLDARCE, RLSARCE, RSTARCE } from './entry-commands.js';
import { OPTICAL, TAPE } from './kinds.js';
import { MGRCATE } from './mgrcate.js';
import { ARCARCFDTA, OPTARCFDTA } from './move-commands.js';
import { archivePlace } from './place.js';
import { PURARCCAT, PUROPTCAT } from './purge-commands.js';
import { recallSchema } from './schema.js';
import { expireRecalls, QRECALLDAY, sweepInBackground } from './sweeper.js';
import { connectWords } from './words.js';

export const media: Subject = {
  schemas: [recallSchema],
  commands: [
    ...[ARCOUTQ, OPTOUTQ, ARCOLE, OPTOLE, ARCARCFDTA, OPTARCFDTA, MGRCATE],
    ...[DSPARCE, DSPOPTE, RSTARCE, HLDARCE, RLSARCE, PURARCCAT, PUROPTCAT],
  ],
  systemValues: [QRECALLDAY],
  connect(site) {
    site.use(Places).add(archivePlace(site));
    site.use(SaveSets).protect((set) => refuseIfAnyHeld(site, set));
    site.use(KeptFolders).add(() => [ARCFILE_FOLDERS]);
    connectWords(site);
    for (const kind of [TAPE, OPTICAL]) {
      site.use(ChangeableEntries).finders.set(kind.database, (search, context) => changeableIn(kind, search, context));
    }
  },
  // A site that is only ever used by one-shot commands has no other time for it. A failure must not keep it shut.
  recover: (site) =>
    expireRecalls(site).catch((error: unknown) => log.error(`Expiring recalled files: ${explain(error).text}`)),
  start: sweepInBackground,
};
