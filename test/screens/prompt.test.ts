import { expect, test } from 'vitest';
import { command } from '#engine/cl/command.js';
import { Commands } from '#engine/cl/commands.js';
import { param } from '#engine/cl/param.js';
import * as type from '#engine/cl/types.js';
import { SignOn } from '#engine/security/sign-on.js';
import { signOn } from '../support/operator.js';
import { openSite } from '../support/site.js';

const spec = (prompt, more = {}) => ({ prompt, help: `About ${prompt}.`, ...more });
const limit = type.elements({
  pages: { type: type.integer(1, 99), prompt: 'Pages' },
  from: { type: type.integer(0, 2400), prompt: 'From', default: '0' },
});
const params = {
  OUTQ: param(type.qualifiedName({ of: '*OUTQ' }), spec('Queue', { required: true })),
  TEXT: param(type.text(50), spec('Text')),
  LIMITS: param(type.listOf(limit, 5, '*NONE'), spec('Limits', { default: '*NONE' })),
  RARE: param(type.integer(1, 9), spec('Rare', { default: '5', additional: true })),
};

async function prompting(source) {
  const site = await openSite();
  const calls = [];
  site.site
    .use(Commands)
    .add([command({ name: 'TRY', title: 'Try', help: '', params, run: (args) => void calls.push(args) })]);
  const operator = await signOn(site);
  await operator.type(`${source}{F4}`).sees('Type choices');
  return { site, operator, calls };
}

test('text, nested lists and additional parameters are typed into their fields', async () => {
  const { operator, calls } = await prompting('TRY');
  expect(operator.screen).not.toContain('Rare');
  operator.type("q1{Tab}qgpl{Tab}It's (mine){Tab}40{Tab}800{Tab}10{F10}7{Enter}");
  await expect
    .poll(() => calls)
    .toEqual([
      {
        OUTQ: { library: 'QGPL', name: 'Q1' },
        TEXT: "It's (mine)",
        LIMITS: [
          { pages: 40, from: 800 },
          { pages: 10, from: 0 },
        ],
        RARE: 7,
      },
    ]);
});

test('what was typed is shown, and comes through unchanged', async () => {
  const { operator, calls } = await prompting("TRY lib/q TEXT('*not special') LIMITS((1 2) (3 4))");
  await operator.sees(/> Q\b/, /> LIB/);
  await operator.type('{F11}').sees('LIMITS');
  await operator.type('{F14}').sees("TRY OUTQ(lib/q) TEXT('*not special') LIMITS((1 2) (3 4))");
  operator.type('{Enter}{Enter}');
  await expect.poll(() => calls).toMatchObject([{ TEXT: '*not special', LIMITS: [{ pages: 1 }, { pages: 3 }] }]);
});

test('a bad value is shown in reverse image, with the cursor on it, even if it was hidden', async () => {
  const { operator } = await prompting('TRY');
  await operator.type('{Enter}').sees('OUTQ required');
  await operator.type('Q{F10}0{Home}{Home}{Enter}').sees('Value 0 is not valid for RARE');
  expect(operator.lines[operator.cursor.row - 1]).toContain('Rare');
  expect(operator.cell(operator.cursor.row, operator.cursor.column).isInverse()).toBeTruthy();
  await operator.type('{F1}').sees('About Rare.');
});

test('F4 on a name lists the objects to pick from', async () => {
  const { operator, calls } = await prompting('TRY');
  operator.type('{F4}');
  (await operator.option(1, 'PRT01')).type('{Enter}{Enter}');
  await expect.poll(() => calls).toMatchObject([{ OUTQ: { library: 'QUSRSYS', name: 'PRT01' } }]);
});

test("a change shows present values, and sends only what was changed, so that it undoes no one else's", async () => {
  const { site, operator } = await prompting('CHGLIB');
  await operator.enter('qgpl').sees('General purpose library');
  await site.cl("CHGLIB QGPL TEXT('Changed meanwhile')");
  await operator.type('{Enter}').sees('changed');
  expect(await site.rows('DSPLIB QGPL')).toMatchObject([{ TEXT: 'Changed meanwhile' }]);
});

test('a new queue name does not keep the old library', async () => {
  const site = await openSite();
  await site.submit();
  const operator = await signOn(site);
  await operator.enter('WRKSPLF').type('2{Enter}{Tab}{Tab}prt01{Enter}').sees('moved to PRT01');
});

test('a password is not shown as it is typed, and keeps its case and its apostrophes', async () => {
  const { site, operator } = await prompting('CRTUSRPRF AL');
  await operator.type("{Tab}*Ab 'c'{Enter}").sees('created');
  expect(operator.output).not.toContain("Ab 'c'");
  expect(await site.site.use(SignOn).acceptsPassword('AL', "*Ab 'c'")).toBe(true);
});

test('F4 on a spooled file lists those that the user may see, and fills in the job and number', async () => {
  const site = await openSite();
  await site.cl('CRTUSRPRF ALICE');
  await site.submit('SECRET\n', { name: 'PAYROLL', user: 'BOB' });
  await site.submit('OLD\n', { name: 'REPORT', user: 'ALICE', usrdta: 'FIRST' });
  await site.submit('WANTED\n', { name: 'REPORT', user: 'ALICE', usrdta: 'SECOND' });
  const alice = await signOn(site, 'ALICE');
  await alice.type('DSPSPLF{F4}{F4}').sees('1=Select', 'SECOND');
  expect(alice.screen).not.toContain('PAYROLL');
  await (await alice.option(1, 'SECOND')).type('{Enter}{Enter}').sees('WANTED');
  await alice.type('{F3}SPLETOPDF{F4}/home/ALICE/a.txt{Tab}{F4}').sees('1=Select');
  await alice.enter(1).sees(/file name .* REPORT/, /job name .* QPRTJOB/, /file number .* 1 /);
});
