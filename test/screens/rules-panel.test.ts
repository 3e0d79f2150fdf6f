import { expect, test } from 'vitest';
import { streamFiles } from '../support/files.js';
import { signOn } from '../support/operator.js';
import { openSite } from '../support/site.js';
import { layout } from '../support/tables.js';

/** Moves the cursor to where some text starts on the screen. */
async function pointAt(operator, text) {
  await operator.sees(text);
  const row = operator.lines.findIndex((line) => line.includes(text)) + 1;
  const column = operator.lines[row - 1].indexOf(text) + 1;
  const { cursor } = operator;
  const steps = (count, forward, back) => (count > 0 ? forward : back).repeat(Math.abs(count));
  operator.type(steps(row - cursor.row, '{Down}', '{Up}') + steps(column - cursor.column, '{Right}', '{Left}'));
  await expect.poll(() => operator.cursor).toEqual({ row, column });
}

test('rules start from what was detected, are drawn with a preview, and are stored only when saved', async () => {
  const site = await openSite();
  const { id } = await site.submit(layout('no-underlines'));
  const operator = await signOn(site);
  await operator
    .enter(`EDTRULGRP PAY ID(${id})`)
    .sees('These rules were detected', 'Page 1: 4 rows, 3 lines not taken');
  await pointAt(operator, 'ACCT');
  await operator.sees('Field DEPT');
  await operator.type('{F11}').sees(/EMP NO +NAME +HOURS/);
  await operator.type('{F6}{Right}{F6}').sees('Data Rule');
  await operator.enter('Initials').sees(/HIRED +Initials/, /2019-01-05 +AC/);
  await operator.type('{F3}').sees('The rules are not saved');
  expect(await site.rows('WRKRULGRP')).toEqual([]);
  await operator.type('{F10}').sees('Rules group PAY created');
  const [first] = await site.rows(`DSPSPLTBL ID(${id}) RULGRP(PAY)`);
  expect(Object.keys(first)).toEqual(['EMP NO', 'NAME', 'HOURS', 'RATE', 'GROSS', 'HIRED', 'Initials']);
});

test('a list of spooled files converts one to Excel', async () => {
  const site = await openSite();
  await site.submit(layout('tight'), { name: 'PAINT' });
  const operator = await signOn(site);
  await (await operator.enter('WRKSPLF').option(14, 'PAINT')).type('{Enter}').sees('Convert Spooled File to Excel');
  await operator.type('{Enter}').sees('4 rows written');
  expect(streamFiles(site.directory, '/home/QSECOFR')).toHaveLength(1);
});
