import { Definitions } from '../cl/definitions/definitions.js';
import type { Args } from '../cl/param.js';
import { SystemValues } from '../cl/system-values.js';
import type { QualifiedName } from '../core/names.js';
import type { Site } from '../core/site.js';
import type { PROFILE_DEFAULTS } from '../security/profile-defaults.js';
import { userProfiles } from '../security/profiles.js';
import { type JOB_PARAMS, type JobDescription, jobDescriptions } from './job-descriptions.js';
import { QPRTTXT, QUSRLIBL } from './system-values.js';
import type { WorkstationDescription } from './workstations.js';

/** What a job has settled about its output. It is stored as JSON. */
export interface JobAttributes {
  /** With *DEV, the printer decides. */
  outq: QualifiedName | '*DEV';
  /** A name, or *SYSVAL. */
  printer: string;
  outputPriority: number;
  printText: string;
  /** 2026-12-21, or null to follow the calendar. */
  date: string | null;
  /** The order of day and month where a report does not show it. The system value QDATFMT when absent. */
  dateFormat?: '*SYSVAL' | '*MDY' | '*DMY' | '*YMD';
  currentLibrary: string | null;
  userLibraries: string[];
}

/** Whom and where a job is for, which is what *USRPRF and *WRKSTN refer to. */
export interface Origin {
  user: string;
  workstation?: WorkstationDescription;
}

/** A file's owner needs no profile, and then has the defaults of one. */
export function profileDefaults(site: Site, user: string): Args<typeof PROFILE_DEFAULTS> {
  const definitions = site.use(Definitions);
  return definitions.find(userProfiles, user)?.attributes ?? definitions.defaultsOf(userProfiles);
}

/** That of the user's profile. One that has been deleted must not keep its users from signing on. */
export function descriptionFor(site: Site, user: string): JobDescription['attributes'] {
  const definitions = site.use(Definitions);
  const found = definitions.find(jobDescriptions, profileDefaults(site, user).JOBD);
  return found?.attributes ?? definitions.defaultsOf(jobDescriptions);
}

/** Follows each value that points elsewhere: from the job to the profile, and on to the workstation. */
export function resolved(
  site: Site,
  { user, workstation }: Origin,
  asked: Args<typeof JOB_PARAMS>,
): Omit<JobAttributes, 'currentLibrary' | 'userLibraries'> {
  const profile = profileDefaults(site, user);
  const outq = asked.OUTQ === '*USRPRF' ? profile.OUTQ : asked.OUTQ;
  const printer = asked.PRTDEV === '*USRPRF' ? profile.PRTDEV : asked.PRTDEV;
  return {
    // @compat A batch job has no workstation, so there *WRKSTN means *DEV for the queue and *SYSVAL for the printer.
    outq: outq === '*WRKSTN' ? (workstation?.attributes.OUTQ ?? '*DEV') : outq,
    printer: printer === '*WRKSTN' ? (workstation?.attributes.PRTDEV ?? '*SYSVAL') : printer,
    outputPriority: asked.OUTPTY,
    printText: asked.PRTTXT === '*SYSVAL' ? site.use(SystemValues).get(QPRTTXT) : asked.PRTTXT,
    date: asked.DATE === '*SYSVAL' ? null : asked.DATE,
  };
}

/** The attributes with which a job starts. */
export function initialAttributes(
  site: Site,
  origin: Origin,
  description = descriptionFor(site, origin.user),
): JobAttributes {
  const { CURLIB } = profileDefaults(site, origin.user);
  return {
    ...resolved(site, origin, description),
    currentLibrary: CURLIB === '*CRTDFT' ? null : CURLIB,
    userLibraries: description.INLLIBL === '*SYSVAL' ? site.use(SystemValues).get(QUSRLIBL) : description.INLLIBL,
  };
}
