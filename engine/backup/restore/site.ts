import type { Wrapper } from '../../cl/commands.js';
import type { Session } from '../../cl/session.js';
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { abandonReplacement, beginReplacement, commitReplacement, REPLACED } from '../../core/store/replacement.js';
import { requireLocalAdministrator } from '../../security/local-administrator.js';
import { hasSite } from '../scope.js';
import { NewSite } from './new-site.js';
import { OpenedBackup } from './opened-backup.js';
import type { SiteRestored, SiteRestoreRequest } from './site-request.js';

class Replacement {
  isCommitted = false;
}

/** Stands around every command. What one did now would be done to the site that is on its way out. */
export const refuseOnceReplaced: Wrapper = ({ context }, proceed) => {
  if (!context.site.use(Replacement).isCommitted) return proceed();
  throw new Failure('GBR3820', 'The site has just been restored, and must be opened again.', {
    cause: 'The restored site takes its place when this run of Greenbar has ended.',
    remedy: 'Run this command, and any that follow it, with a new greenbar command.',
  });
};

function requireReplaceable({ db, isServing }: Site, { replace, isIdle }: SiteRestoreRequest): void {
  // @compat IBM i restores a system only in the restricted state, too.
  if (isServing && !isIdle) {
    throw new Failure('GBR3821', 'The whole site cannot be restored while Greenbar is running.', {
      cause: 'Files that arrived or printed meanwhile would be lost with the site that is replaced.',
      remedy: "Sign off, stop greenbar serve, and run it from the shell: greenbar cl 'RSTSITE …'.",
    });
  }
  const sql = `SELECT 1 FROM readings UNION ALL
    SELECT 1 FROM definitions WHERE owner <> 'QSYS' AND type NOT IN ('*VOL', '*MFS', '*RSS', '*BACKSPEC')`;
  if (replace || !db.get(sql)) return;
  throw new Failure('GBR3822', 'This site has files or definitions of its own, and nothing was restored.', {
    cause: 'Restoring a whole site replaces all that is here.',
    remedy: `Use an empty data directory, or give REPLACE(*YES), which keeps this site in the folder ${REPLACED}.`,
    keyword: 'REPLACE',
  });
}

/**
 * Makes this data directory what a site was at a backup, ids and all. The site is built aside, and takes the place of
 * this one when the directory is next opened. Until then every command is refused.
 */
export async function restoreSite(session: Session, request: SiteRestoreRequest): Promise<SiteRestored> {
  const { site } = session;
  requireLocalAdministrator(session, 'restore a whole site');
  requireReplaceable(site, request);
  const backup = await OpenedBackup.open(session, request.location, request);
  if (!hasSite(backup.lastMember.parts)) {
    throw new Failure('GBR3823', `Backup ${backup.name} is not of a whole site.`, {
      cause: 'It holds only some libraries, objects or stream files.',
      remedy: 'Restore those with RSTLIB, RSTOBJ, RST or RSTSYSINF. DSPBKU lists them.',
    });
  }
  const folder = beginReplacement(site.directory);
  try {
    const restored = await new NewSite(session, backup, folder, request).build();
    commitReplacement(site.directory);
    site.use(Replacement).isCommitted = true;
    return restored;
  } finally {
    abandonReplacement(site.directory);
  }
}
