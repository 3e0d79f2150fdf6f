import { expect, test } from 'vitest';
import { MAIN, MENUS } from '#menus/menus.js';
import { openSite } from '../support/site.js';

/** Follows the options from the main menu, through other menus and into their lists of related commands. */
async function explore(site) {
  const menus = new Set([MAIN]);
  const commands = new Set();
  for (const menu of menus) {
    for (const { command } of menu.items) {
      const [name] = command.replace('?', '').split(' ');
      commands.add(name);
      if (/^(GO|SOQ)\b/.test(command)) menus.add((await site.cl(command)).view.menu);
      if (command.startsWith('SLTCMD ABOUT')) for (const row of await site.rows(command)) commands.add(row.command);
    }
  }
  return { menus, commands };
}

test('every menu and every command can be reached from the main menu, without the list of all commands', async () => {
  const site = await openSite();
  const { menus, commands } = await explore(site);
  expect(MENUS.filter((menu) => !menus.has(menu)).map(({ name }) => name)).toEqual([]);
  const all = (await site.rows('SLTCMD *ALL')).map(({ command }) => command);
  expect(all.filter((name) => !commands.has(name))).toEqual([]);
});

test('options rise by one, or begin a new group of ten', () => {
  // SOQ's menus keep the numbers that its users know.
  for (const { name, items } of MENUS.filter((menu) => !menu.name.startsWith('SOQ'))) {
    const isInStep = ({ option }, index) => {
      const previous = items[index - 1]?.option ?? 0;
      return option === previous + 1 || (option > previous && option % 10 === 0);
    };
    expect(
      items.filter((item, index) => !isInStep(item, index)),
      name,
    ).toEqual([]);
  }
});

test('commands are found by a part of the name or a word of the title', async () => {
  const { rows } = await openSite();
  const found = async (parameters) => (await rows(`SLTCMD ${parameters}`)).map(({ command }) => command);
  expect(await found('ABOUT(password)')).toEqual(['CHGPWD']);
  expect(await found('HLD* ABOUT(OUTQ WTR)')).toEqual(['HLDOUTQ', 'HLDWTR']);
});
