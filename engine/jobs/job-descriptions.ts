import { type Defined, definition } from '../cl/definitions/definition.js';
import { description, param, textOrBlank } from '../cl/param.js';
import * as type from '../cl/types.js';
import { Failure } from '../core/messages.js';
import { alteredOnlyWith } from '../security/authority.js';
import { libraryName, requireLibraries } from './system-values.js';

export const DEFAULT_JOB_DESCRIPTION = { library: 'QGPL', name: 'QDFTJOBD' };

export const JOB_PARAMS = {
  OUTQ: param(type.orSpecial(type.qualifiedName({ of: '*OUTQ' }), '*USRPRF', '*WRKSTN', '*DEV'), {
    prompt: 'Output queue',
    help: "Where the job's output goes: a queue, that of the profile or of the workstation, or with *DEV the printer's.",
    default: '*USRPRF',
  }),
  PRTDEV: param(type.orSpecial(type.name({ of: '*DEVD' }), '*USRPRF', '*WRKSTN', '*SYSVAL'), {
    prompt: 'Print device',
    help: "The job's printer: a name, that of the profile or of the workstation, or the system value QPRTDEV.",
    default: '*USRPRF',
  }),
  OUTPTY: param(type.integer(1, 9), {
    prompt: 'Output priority',
    help: "The priority of the job's spooled files: 1 prints first and 9 last.",
    default: '5',
  }),
  PRTTXT: param(type.orSpecial(textOrBlank(30), '*SYSVAL'), {
    prompt: 'Print text',
    help: 'A line for the foot of each page that the job prints. *SYSVAL is the system value QPRTTXT.',
    default: '*SYSVAL',
  }),
  DATE: param(type.orSpecial(type.calendarDate, '*SYSVAL'), {
    prompt: 'Job date',
    help: "The date that the job's output and its date substitutions see. *SYSVAL is today, whichever day that is.",
    default: '*SYSVAL',
  }),
};

const attributes = {
  ...JOB_PARAMS,
  INLLIBL: param(type.orSpecial(type.listOf(libraryName, 250, '*NONE'), '*SYSVAL'), {
    prompt: 'Initial library list',
    help: 'The user part of the library list. *SYSVAL is the system value QUSRLIBL.',
    default: '*SYSVAL',
  }),
  HOLD: param(type.yesOrNo, {
    prompt: 'Hold on job queue',
    help: 'With *YES a submitted job waits for RLSJOB.',
    default: '*NO',
  }),
  TEXT: description,
};

export type JobDescription = Defined<typeof attributes>;

export const jobDescriptions = definition({
  type: '*JOBD',
  noun: 'job description',
  help: 'A job description gives a job its output queue, printer, date and library list when it starts.',
  keyword: 'JOBD',
  suffix: 'JOBD',
  inLibrary: true,
  attributes,
  listed: { OUTQ: 16, TEXT: 28 },
  authorize: alteredOnlyWith('job descriptions', '*ALLOBJ'),

  check({ attributes: { INLLIBL } }, site) {
    if (INLLIBL !== '*SYSVAL') requireLibraries(INLLIBL, site);
  },

  deleting({ library, name }) {
    if (library !== DEFAULT_JOB_DESCRIPTION.library || name !== DEFAULT_JOB_DESCRIPTION.name) return;
    throw new Failure('GBR2401', `Job description ${name} cannot be deleted.`, {
      cause: 'Jobs use it when their profile names no other.',
      remedy: 'Change it with CHGJOBD instead.',
    });
  },
});
