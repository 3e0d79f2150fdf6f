import type { Subject } from '../../cl/subject.js';
import { explain } from '../../core/explain.js';
import { log } from '../../core/log.js';
import { Places } from '../../spool/desk/places.js';
import { archivePlace } from './place.js';
import { recallSchema } from './schema.js';
import { expireRecalls, QRECALLDAY, sweepInBackground } from './sweeper.js';
import { connectWords } from './words.js';

export const media: Subject = {
  schemas: [recallSchema],
  systemValues: [QRECALLDAY],
  connect(site) {
    site.use(Places).add(archivePlace(site));
    connectWords(site);
  },
  // A site that is only ever used by one-shot commands has no other time for it. A failure must not keep it shut.
  recover: (site) =>
    expireRecalls(site).catch((error: unknown) => log.error(`Expiring recalled files: ${explain(error).text}`)),
  start: sweepInBackground,
};
