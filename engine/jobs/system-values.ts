import { Definitions } from '../cl/definitions/definitions.js';
import { textOrBlank } from '../cl/param.js';
import { systemValue } from '../cl/system-values.js';
import * as type from '../cl/types.js';
import type { Site } from '../core/site.js';
import { libraries } from '../security/libraries.js';

export const libraryName = type.name({ of: '*LIB' });

export function requireLibraries(names: readonly string[], site: Site): void {
  for (const name of names) site.use(Definitions).require(libraries, name);
}

export const QSYSNAME = systemValue('QSYSNAME', type.name({ length: 8 }), {
  prompt: 'System name',
  help: 'The name of this site, which every screen shows at its top right.',
  default: 'GREENBAR',
});

export const QPRTDEV = systemValue('QPRTDEV', type.name({ of: '*DEVD' }), {
  prompt: 'Default printer',
  help: 'Gets the output for which no printer file, job, profile or workstation names a queue or a printer.',
  default: 'PRT01',
});

export const QPRTTXT = systemValue('QPRTTXT', textOrBlank(30), {
  prompt: 'Print text',
  help: 'A line for the foot of each printed page, for jobs that have PRTTXT(*SYSVAL).',
  default: '*BLANK',
});

export const QSYSLIBL = systemValue('QSYSLIBL', type.listOf(libraryName, 15), {
  prompt: 'System part of library list',
  help: 'The libraries that every job searches first. A change applies to jobs that start after it.',
  default: 'QSYS QUSRSYS',
  check: requireLibraries,
});

export const QUSRLIBL = systemValue<string[]>('QUSRLIBL', type.listOf(libraryName, 25, '*NONE'), {
  prompt: 'User part of library list',
  help: 'The libraries that a job searches last, unless its job description has a list of its own.',
  default: 'QGPL',
  check: requireLibraries,
});

export const QMAXSPLF = systemValue('QMAXSPLF', type.integer(9999, 999_999), {
  prompt: 'Most spooled files in QPRTJOB',
  help: "When a user's QPRTJOB has made this many files, a new one takes over.",
  default: '9999',
});

export const QMAXACTJOB = systemValue('QMAXACTJOB', type.integer(1, 64), {
  prompt: 'Batch jobs at a time',
  help: 'How many submitted jobs run side by side. With 1 they run in the order in which they were submitted.',
  default: '1',
});

export const QJOBLOGDAY = systemValue('QJOBLOGDAY', type.integer(1, 9999), {
  prompt: 'Days to keep ended jobs',
  help: 'An ended job and its log are kept this long, and for as long after as it has spooled files.',
  default: '30',
});

export const JOB_SYSTEM_VALUES = [QSYSNAME, QPRTDEV, QPRTTXT, QSYSLIBL, QUSRLIBL, QMAXSPLF, QMAXACTJOB, QJOBLOGDAY];
