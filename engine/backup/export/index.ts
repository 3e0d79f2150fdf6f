import type { Subject } from '../../cl/subject.js';
import { APYCFG } from './apycfg.js';
import { RQSSECRET } from './rqssecret.js';
import { RTVCFGSRC } from './rtvcfgsrc.js';

export const configurationExport: Subject = { commands: [RTVCFGSRC, APYCFG, RQSSECRET] };
