import { encryptionSchema } from '../core/encryption/state.js';
import { settingsSchema } from '../core/store/settings.js';
import { definitionsSchema } from './definitions/definitions.js';
import { SLTCMD } from './sltcmd.js';
import type { Subject } from './subject.js';

export const cl: Subject = {
  schemas: [definitionsSchema, settingsSchema, encryptionSchema],
  commands: [SLTCMD],
};
