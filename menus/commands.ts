import { type Command, command } from '../engine/cl/command.js';
import { param } from '../engine/cl/param.js';
import * as type from '../engine/cl/types.js';
import type { View } from '../engine/cl/views/view.js';
import type { Menu, MenuItem } from '../screens/panels/menu-panel.js';
import { MAIN, MENUS } from './menus.js';
import { MONITOR } from './sending.js';
import { SOQ_MENUS } from './soq.js';

export class MenuView implements View {
  readonly title: string;

  constructor(readonly menu: Menu) {
    this.title = menu.title;
  }

  rows(): readonly MenuItem[] {
    return this.menu.items;
  }

  text(): string[] {
    return this.menu.items.map(
      ({ option, text, command }) => `${String(option).padStart(3)}. ${text.padEnd(50)}${command}\n`,
    );
  }
}

/** It shows nothing. The screen for it ends the session. */
export class SignOffView implements View {
  readonly title = 'Sign Off';
  rows = (): object[] => [];
  text = (): string[] => [];
}

const GO = command({
  name: 'GO',
  title: 'Go to Menu',
  help: 'Shows a menu.',
  params: {
    MENU: param(type.inAnyLibrary(type.choice(...MENUS.map(({ name }) => name))), {
      prompt: 'Menu',
      help: 'The name at the top left of the menu.',
      default: MAIN.name,
    }),
  },
  run: ({ MENU }) => new MenuView(MENUS.find(({ name }) => name === MENU) ?? MAIN),
});

const SPLADM = command({
  name: 'SPLADM',
  title: 'Monitor Administration',
  help: "Shows the menu for monitors. It is SpoolOrganizer's name for GO MONITOR.",
  params: {},
  run: () => new MenuView(MONITOR),
});

const SOQ = command({
  name: 'SOQ',
  title: 'Save Output Queue Menus',
  help: 'Shows a menu of Save Output Queue, which saves, restores, duplicates, moves, deletes and converts spooled files.',
  params: {
    MENU: param(type.choice('*ARC', '*CS', '*MF', '*SYS'), {
      prompt: 'Menu',
      help: '*ARC is archival, *CS COLD storage, *MF microfiche and *SYS system maintenance.',
      default: '*ARC',
    }),
  },
  run: ({ MENU }) => new MenuView(SOQ_MENUS[MENU]),
});

const SIGNOFF = command({
  name: 'SIGNOFF',
  title: 'Sign Off',
  help: 'Ends your work at this terminal. In a script it has no effect.',
  params: {},
  run: () => new SignOffView(),
});

export const MENU_COMMANDS: readonly Command[] = [GO, SPLADM, SOQ, SIGNOFF];
