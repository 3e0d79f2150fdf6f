import type { Menu, MenuItem } from '../screens/panels/menu-panel.js';

export const FIND_KEY: Menu['search'] = { label: 'Find', command: 'FNDSPLF' };

/**
 * Lists every command whose name holds one of the abbreviations, so that a new command is usually on a menu already.
 * @compat IBM i's menus have the same option 70.
 */
export function relatedCommands(abbreviations: string): MenuItem {
  return { option: 70, text: 'Related commands', command: `SLTCMD ABOUT(${abbreviations})` };
}
