import { expect, test } from 'vitest';
import { command } from '#engine/cl/command.js';
import { Commands } from '#engine/cl/commands.js';
import { completion } from '#engine/core/messages.js';
import { MessageQueues } from '#engine/jobs/message-queues.js';
import { signOn } from '../support/operator.js';
import { openSite } from '../support/site.js';

test('fields are typed over, inserted into, erased and pasted into', async () => {
  const operator = await signOn(await openSite());
  await operator.type('WRKXXTQ{Left}{Left}{Left}{Left}OU').sees('===> WRKOUTQ\n');
  await operator.type('{Home}{Insert}QSYS/').sees('===> QSYS/WRKOUTQ\n', 'Insert');
  await operator.type('{Insert}{Delete}{Backspace}{End}!').sees('===> QSYSRKOUTQ!\n');
  await operator.type('{Home}{Right}{EraseToEnd}\x1b[200~pasted\r\x1b[201~').sees('===> Qpasted\n');
});

test('type-ahead through several screens is neither lost nor reordered', async () => {
  const site = await openSite();
  const operator = await signOn(site);
  const creations = Array.from({ length: 20 }, (_, index) => `CRTOUTQ{F4}AHEAD${index}{Enter}`).join('');
  await operator
    .type(`CRTUSRPRF SLOW PASSWORD(x){Enter}${creations}WRKOUTQ AHEAD*{Enter}{Tab}3{Enter}`)
    .sees(/AHEAD1 .* HLD/);
  expect(await site.rows('WRKOUTQ AHEAD*')).toHaveLength(20);
});

test('a failed command stays in reverse image, F1 explains it, and F9 retrieves without secrets', async () => {
  const operator = await signOn(await openSite());
  await operator.enter('CRTUSRPRF AL PASSWORD(s3cret)').enter('WRKOUTQ QPRNT').sees('Did you mean QPRINT?');
  expect(operator.cell(operator.cursor.row, 7).isInverse()).toBeTruthy();
  await operator.type('{F1}').sees('Message CPF3357', 'Cause', 'What to do');
  await operator.type('{F12}{F9}{F9}').sees('===> CRTUSRPRF USRPRF(AL)\n');
});

test('help gives the second route to each key, and that route works', async () => {
  const operator = await signOn(await openSite(), 'QSECOFR', { rows: 70 });
  await operator.type('\x1b').sees('for F13 to F24');
  await operator.type('1').sees(/F9 +or Esc 9 +Retrieve/);
});

test('a terminal that is too small says so, and carries on when it is enlarged', async () => {
  const operator = await signOn(await openSite());
  operator.resize(60, 20);
  await operator.sees('too small: 60 columns by 20 rows');
  operator.enter('WRKOUTQ').resize(100, 30);
  await operator.sees('Work with All Output Queues');
  expect(operator.lines[26]).toContain('===>');
});

test('colours follow the 5250, and without them nothing is coloured', async () => {
  const site = await openSite();
  const operator = await signOn(site);
  const colourOf = (text) => {
    const row = operator.lines.findIndex((line) => line.includes(text));
    return operator.cell(row + 1, operator.lines[row].indexOf(text) + 1).getFgColor();
  };
  expect(['Main Menu', 'Sign off  ', 'F1=Help'].map(colourOf)).toEqual([15, 2, 12]);
  const plain = await signOn(site, 'QSECOFR', { hasColour: false });
  expect(plain.output).not.toMatch(/\x1b\[[\d;]*\b[39]\dm/);
});

test('submenus open by number or by GO, and SIGNOFF ends the session', async () => {
  const operator = await signOn(await openSite());
  await operator.enter('go printer').sees(/^ PRINTER /);
  await operator.enter('77').sees('Option 77 is not on this menu');
  await operator.type('{F12}').sees('Main Menu');
  operator.enter('WRKOUTQ').enter('signoff');
  await operator.exited;
  expect(operator.output).toContain('\x1b[?1049l');
});

test('long work shows its progress, and can be cancelled or sent to batch', async () => {
  const site = await openSite();
  let finish: () => void;
  const run = async (_args, { progress, signal, say }) => {
    progress('Page 7 of 9');
    await new Promise((resolve, reject) => {
      finish = () => resolve(undefined);
      signal.addEventListener('abort', () => reject(signal.reason));
    });
    say(completion('GBR9999', 'All nine done.'));
  };
  site.site.use(Commands).add([command({ name: 'SLOW', title: 'Slow', help: '', params: {}, run })]);
  const operator = await signOn(site);
  await operator.enter('SLOW').sees('Page 7 of 9');
  await operator.type('{Interrupt}').sees('was cancelled');
  await operator.enter('SLOW').sees('Page 7 of 9');
  await operator.type('{Background}').sees('batch');
  await operator.seesNo('Page 7 of 9');
  finish();
  await operator.enter('DSPMSG').sees('All nine done.');
});

test('help, quit and exit are answered with the key or command that was meant', async () => {
  const operator = await signOn(await openSite());
  await operator.enter('help').sees('Press F1 for help');
  await operator.enter('quit').sees('SIGNOFF ends your session');
});

test('F1 on a list says what it is for, and shows a cut value in full', async () => {
  const site = await openSite();
  await site.cl("CHGOUTQ QPRINT TEXT('For everything that has no other place to go')");
  const operator = await signOn(site);
  await operator.enter('WRKOUTQ QPRINT*').sees('…');
  await operator
    .type(`${'{Right}'.repeat(60)}{F1}`)
    .sees(/In full +For everything that has no other place to go/, /Lists .*queues/);
});

test("an inquiry on the main menu leads to its reply, by F8 or from one's own messages", async () => {
  const site = await openSite();
  const inquiry = { id: 'CPA3394', kind: 'information', text: 'Load forms. (G C)' };
  site.site.use(MessageQueues).send(inquiry, { queue: 'QSYSOPR', sender: 'PRT01', replies: ['G', 'C'] });
  const operator = await signOn(site);
  await operator.type('{F8}').enter('5').sees('Load forms.', 'F1 says what each reply does.');
  await operator.type('{F3}').enter('4').sees('1 operator message to answer: press F6.');
});
