import { openSite } from './site.js';

/** A site with a help desk member, HELEN, two ordinary users, and a restricted queue. */
export async function openHelpDesk(options = {}) {
  const opened = await openSite(options);
  for (const source of [
    'CRTUSRPRF HELEN GRPPRF(QHLPDSK)',
    'CRTUSRPRF ALICE',
    'CRTUSRPRF BOB',
    'CRTOUTQ PAYROLL DSPDTA(*OWNER)',
  ])
    await opened.cl(source);
  return { ...opened, helen: opened.as('HELEN'), alice: opened.as('ALICE'), bob: opened.as('BOB') };
}

export const DAY = 24 * 60 * 60_000;
