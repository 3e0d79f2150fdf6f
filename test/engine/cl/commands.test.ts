import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Commands } from '#engine/cl/commands.js';
import { defaultOf } from '#engine/cl/param.js';
import { parseNodes } from '#engine/cl/syntax.js';
import { engineCommands } from '#engine/engine.js';
import { commandsPage } from '#src/reference/commands-page.js';
import { ROOT } from '../../support/files.js';
import { openSite } from '../../support/site.js';

test('every parameter has help, and a default that survives being written out', () => {
  for (const { name, params } of engineCommands()) {
    for (const [keyword, declared] of Object.entries(params)) {
      expect(declared.help, `${name} ${keyword}`).not.toBe('');
      const value = defaultOf(declared);
      if (value !== undefined)
        expect(declared.type.parse(parseNodes(declared.type.format(value))), `${name} ${keyword}`).toEqual(value);
    }
  }
});

test('docs/commands.md is what `npm run docs` writes', () => {
  expect(readFileSync(join(ROOT, 'docs/commands.md'), 'utf8') === commandsPage()).toBe(true);
});

test('a mistyped command or name gets a suggestion, but never one that deletes in another way', async () => {
  const { refusal } = await openSite();
  expect(await refusal('WRKOTUQ')).toMatchObject({
    id: 'CPD0030',
    text: expect.stringContaining('Did you mean WRKOUTQ?'),
  });
  expect(await refusal('WRKOUTQ QPRNT')).toMatchObject({
    id: 'CPF3357',
    text: expect.stringContaining('Did you mean QPRINT?'),
  });
  expect((await refusal('DELOUTQS QPRINT')).text).toContain('Did you mean DELOUTQ?');
  expect((await refusal('DLTOUTQS QPRINT')).text).toContain('Did you mean DLTOUTQ?');
  for (const slip of ['DLOUTQ', 'DETOUTQ', 'DLEOUTQ'])
    expect((await refusal(slip)).text).not.toMatch(/DELOUTQ|DLTOUTQ/);
});

test('a generic name lists the commands that match', async () => {
  const names = (await (await openSite()).rows('hld*')).map((row) => row.command);
  expect(names).toEqual(expect.arrayContaining(['HLDOUTQ', 'HLDSPLF']));
  expect(names.filter((name) => !name.startsWith('HLD'))).toEqual([]);
});

test.for([
  "CRTUSRPRF AL PASSWORD('s3cret x') TEXT(A)",
  'CRTUSRPFR AL password(s3cret)',
  "CRTUSRPRF AL PASSWORD('s3cret",
  'CRTUSRPRF AL s3cret',
  'CRTUSRPRF AL PASWORD(s3cret)',
  'SBMJOB CMD(CHGUSRPRF AL PASSWORD(s3cret))',
])('no secret is kept of %s', async (source) => {
  expect((await openSite()).site.use(Commands).redact(source)).not.toContain('s3cret');
});

test('a definition is created, changed, copied, listed, displayed and deleted', async () => {
  const { cl, rows, refusal } = await openSite();
  await cl("CRTOUTQ PAY SEQ(*JOBNBR) TEXT('Payslips')");
  await cl('CHGOUTQ PAY DSPDTA(*OWNER)');
  await cl('CPYOUTQ PAY QUSRSYS/PAY2');
  expect(await rows('DSPOUTQD PAY2')).toMatchObject([
    { library: 'QUSRSYS', SEQ: '*JOBNBR', DSPDTA: '*OWNER', TEXT: 'Payslips' },
  ]);
  expect(await refusal('CRTOUTQ PAY')).toMatchObject({ id: 'CPF3353' });
  expect(await refusal('CRTOUTQ NOLIB/PAY')).toMatchObject({ id: 'CPF2110' });
  await cl('DLTOUTQ PAY');
  expect(await rows('WRKOUTQD PAY*')).toMatchObject([{ name: 'PAY2' }]);
});
