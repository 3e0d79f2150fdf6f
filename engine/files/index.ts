import type { Subject } from '../cl/subject.js';
import { StreamFiles, streamFilesSchema } from './stream-files.js';

export const files: Subject = {
  schemas: [streamFilesSchema],
  recover: (site) => site.use(StreamFiles).recover(),
};
