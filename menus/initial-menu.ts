import { Definitions } from '../engine/cl/definitions/definitions.js';
import { warning } from '../engine/core/messages.js';
import { userProfiles } from '../engine/security/profiles.js';
import type { Menu } from '../screens/panels/menu-panel.js';
import type { Workstation } from '../screens/workstation.js';
import { MAIN, MENUS } from './menus.js';

/** The menu that the user's profile names in INLMNU. Nothing for *SIGNOFF. */
export function initialMenu(ui: Workstation): Menu | undefined {
  const { site, user } = ui.session;
  const wanted = site.use(Definitions).find(userProfiles, user)?.attributes.INLMNU ?? MAIN.name;
  if (wanted === '*SIGNOFF') return undefined;
  const menu = MENUS.find(({ name }) => name === wanted);
  const remedy = 'An administrator can name another with CHGUSRPRF INLMNU. F4 on GO lists the menus.';
  if (!menu) ui.tell(warning('GBR4703', `Your initial menu ${wanted} does not exist.`, { remedy }));
  return menu ?? MAIN;
}
