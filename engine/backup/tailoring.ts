import { command } from '../cl/command.js';
import { noEffect } from '../cl/no-effect.js';
import { type Args, allOrSame, given, param } from '../cl/param.js';
import { SystemValues } from '../cl/system-values.js';
import * as type from '../cl/types.js';
import { type Details, DetailsView } from '../cl/views/details.js';
import { completion } from '../core/messages.js';
import { formatQualified, toName } from '../core/names.js';
import type { Site } from '../core/site.js';
import { Settings } from '../core/store/settings.js';
import { describedBy } from '../jobs/commands/sbmjob.js';
import { QSYSNAME } from '../jobs/system-values.js';
import { requireSpecial } from '../security/authority.js';
import { Secrets, sealSecret } from '../security/secrets.js';
import { MAY_SAVE } from './save.js';

const KEY = 'backup.tailoring';

export const TAILORING_OPTIONS = {
  SYSNAME: param(type.orSpecial(type.name({ length: 32 }), '*SYSVAL'), {
    prompt: 'System name',
    help: "The folder of this site's backups in each storage area. Backups made under another name are no longer listed. *SYSVAL is QSYSNAME.",
    default: '*SYSVAL',
  }),
  DFTENCRPWD: param(type.orSpecial(type.secret(), '*NONE'), {
    prompt: 'Default encryption password',
    help: 'What DISKENCR(*DFT) stands for. It is stored encrypted. Keep a copy elsewhere: a rebuilt site must be given it.',
    default: '*NONE',
  }),
  RSTJOBD: param(type.orSpecial(type.qualifiedName({ of: '*JOBD' }), '*INTER'), {
    prompt: 'Restore default job desc',
    help: 'What JOBD(*DFT) stands for in the IFS, NET and CLD restores. *INTER restores at once, and a name submits a job.',
    default: '*INTER',
  }),
};

export type Tailoring = Args<typeof TAILORING_OPTIONS>;

export function tailoringOf(site: Site): Tailoring {
  return { SYSNAME: '*SYSVAL', DFTENCRPWD: '*NONE', RSTJOBD: '*INTER', ...site.use(Settings).get<Tailoring>(KEY) };
}

export function systemNameOf(site: Site): string {
  const { SYSNAME } = tailoringOf(site);
  return toName(SYSNAME === '*SYSVAL' ? site.use(SystemValues).get(QSYSNAME) : SYSNAME, 'GREENBAR', 32);
}

/** The password that a value of DISKENCR stands for. */
export function diskPassword(site: Site, value: string): string | undefined {
  const password = value === '*DFT' ? site.use(Secrets).open(tailoringOf(site).DFTENCRPWD) : value;
  return password === '*NONE' ? undefined : password;
}

function detailsOf(site: Site): Details {
  const { DFTENCRPWD, RSTJOBD } = tailoringOf(site);
  const row = {
    systemName: systemNameOf(site),
    hasDefaultPassword: DFTENCRPWD !== '*NONE',
    restoreJobDescription: RSTJOBD === '*INTER' ? RSTJOBD : formatQualified(RSTJOBD),
  };
  const shown = {
    SYSNAME: row.systemName,
    DFTENCRPWD: row.hasDefaultPassword ? 'Set' : '*NONE',
    RSTJOBD: row.restoreJobDescription,
  };
  const facts = Object.entries(TAILORING_OPTIONS).map(([keyword, { prompt, help }]) => ({
    label: prompt,
    help,
    value: shown[keyword as keyof Tailoring],
  }));
  return { facts, row };
}

const NO_CONVERSION = 'saved data keeps its own CCSID, and names are in Unicode';

export const BRBSETUP = command({
  name: 'BRBSETUP',
  title: 'Define Tailoring Options',
  help: 'Changes the options that the IFS, NET and CLD saves and restores share. With no parameters it shows them.',
  params: {
    ...allOrSame(TAILORING_OPTIONS),
    EBCCCSID: noEffect('EBCDIC CCSID', NO_CONVERSION),
    ASCCCSID: noEffect('ASCII CCSID', NO_CONVERSION),
  },
  needs: MAY_SAVE,
  current(_, { site }) {
    const { SYSNAME, RSTJOBD } = tailoringOf(site);
    return { SYSNAME, RSTJOBD };
  },
  async run({ SYSNAME, DFTENCRPWD, RSTJOBD }, { site, session, say }) {
    const changes = given({ SYSNAME, RSTJOBD, DFTENCRPWD });
    if (Object.keys(changes).length === 0)
      return new DetailsView('Tailoring Options', () => detailsOf(site), 'BRBSETUP');
    requireSpecial(session, 'change the tailoring options', '*ALLOBJ');
    if (DFTENCRPWD) changes.DFTENCRPWD = await sealSecret(DFTENCRPWD, site);
    if (RSTJOBD && RSTJOBD !== '*INTER') changes.RSTJOBD = describedBy(RSTJOBD, session) ?? RSTJOBD;
    site.use(Settings).set(KEY, { ...tailoringOf(site), ...changes });
    say(completion('GBR3840', 'Tailoring options changed.'));
    return undefined;
  },
});
