import { expect, test } from 'vitest';
import { Commands } from '#engine/cl/commands.js';
import { MENUS } from '#menus/menus.js';
import { signOn } from '../support/operator.js';
import { openSite } from '../support/site.js';

const LABEL_WIDTH = 32;

function labelsOf(shape, depth) {
  if (shape.kind === 'scalar') return [];
  if (shape.kind === 'list') return labelsOf(shape.item, depth);
  return shape.parts.flatMap((part) => ['  '.repeat(depth) + part.prompt, ...labelsOf(part.shape, depth + 1)]);
}

test('every label and title fits the prompter', async () => {
  const commands = (await openSite()).site.use(Commands).all();
  const labels = commands.flatMap(({ params }) =>
    Object.values(params).flatMap(({ prompt, type }) => [prompt, ...labelsOf(type.shape, 1)]),
  );
  expect([...new Set(labels.filter((label) => label.length > LABEL_WIDTH))]).toEqual([]);
  expect(commands.filter(({ name, title }) => `${title} (${name})`.length > 58).map(({ name }) => name)).toEqual([]);
});

test('every command can be prompted, and has help there', async () => {
  const site = await openSite();
  const operator = await signOn(site);
  for (const { name } of site.site.use(Commands).all()) {
    await operator.type(`${name}{F4}{F10}{F1}`).sees(/^ +Help /);
    await operator.type('{F12}').sees(`(${name})`);
    operator.type('{F12}');
  }
});

test('every menu fits the screen, and each of its options opens without an error', async () => {
  const site = await openSite();
  const operator = await signOn(site);
  for (const { name, items } of MENUS) {
    for (const { option, text, command } of items.filter((item) => item.command !== 'SIGNOFF')) {
      await operator
        .enter(`GO ${name}`)
        .sees(new RegExp(`^ ${name} `), `${option}. ${text}`, /^ Selection or command$/m);
      const menu = operator.screen;
      operator.enter(option);
      await expect.poll(() => operator.screen, { message: command }).not.toBe(menu);
      expect(operator.cell(24, 2).getFgColor(), `${command}: ${operator.lines[23]}`).not.toBe(9);
      await operator.type('{F3}{F3}{F3}').sees('Press Enter to sign off');
    }
  }
});
