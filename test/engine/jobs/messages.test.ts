import { expect, test } from 'vitest';
import { warning } from '#engine/core/messages.js';
import { MessageQueues } from '#engine/jobs/message-queues.js';
import { signOn } from '../../support/operator.js';
import { openSite } from '../../support/site.js';

const ask = (gb, text, id = 'CPA3394') =>
  gb.site.use(MessageQueues).send(warning(id, text), { queue: 'QSYSOPR', sender: 'PRT01', replies: ['H', 'G'] });

test("a question goes to a user, and the reply comes back. No one else's queue can be read", async () => {
  const gb = await openSite();
  for (const name of ['ANN', 'BOB']) await gb.cl(`CRTUSRPRF ${name}`);
  const [ann, bob] = [gb.as('ANN'), gb.as('BOB')];
  await ann.cl("SNDMSG 'Lunch?' BOB MSGTYPE(*INQ)");
  const [{ key }] = await bob.rows('DSPMSG');
  for (const source of ['DSPMSG BOB', `SNDRPY ${key} 'No'`, `RMVMSG ${key}`, 'CLRMSGQ BOB', 'DSPMSG QSYS/QSYSOPR']) {
    expect((await ann.refusal(source)).id, source).toBe('CPF2408');
  }
  expect((await ann.refusal('CRTMSGQ BOB')).id).toBe('CPF2112');
  await bob.cl(`SNDRPY ${key} 'At noon'`);
  expect(await ann.rows('DSPMSG')).toMatchObject([{ sender: 'BOB', text: 'Reply to "Lunch?": At noon' }]);
  expect((await gb.refusal(`SNDRPY ${key} 'Late'`)).text).toMatch(/BOB has replied At noon/);
  expect((await ann.refusal("SNDMSG 'Hi' TOMSGQ(BOB BOBB)")).text).toMatch(/BOBB not found/);
  expect(await bob.rows('DSPMSG')).toHaveLength(1);
});

test('the reply list answers by its first entry that fits, and does not loop', async () => {
  const gb = await openSite();
  await gb.cl("ADDRPYLE 10 CPA3394 'CHEQUE' *RQD");
  await gb.cl('ADDRPYLE 20 CPA3300 RPY(G)');
  await gb.cl('ADDRPYLE 30 *ANY RPY(X)');
  const keys = [ask(gb, 'Load CHEQUE.'), ask(gb, 'Align.', 'CPA4002')];
  for (let count = 0; count < 6; count++) keys.push(ask(gb, 'Load INVOICE.'));
  const replies = () => keys.map((key) => gb.site.use(MessageQueues).find(key).reply);
  await expect.poll(replies).toEqual([null, null, 'G', 'G', 'G', 'G', 'G', null]);
});

test('the sign is on every screen until the message is seen, and the system name is a system value', async () => {
  const gb = await openSite();
  await gb.cl('CRTUSRPRF ANN');
  const operator = await signOn(gb, 'ANN');
  await gb.cl("SNDMSG 'The invoices are ready' ANN");
  await gb.cl('CHGSYSVAL QSYSNAME LEEDS');
  await operator.sees(/Main Menu +Message waiting LEEDS/);
  await operator.enter('WRKSPLF').sees(/Spooled Files.* (MW|Message waiting) LEEDS/);
  await operator
    .enter('DSPMSG')
    .sees(/From {2}\. \. \. : +QSECOFR/, 'The invoices are ready', /Display Messages +LEEDS/);
  await gb.cl(`ENDJOB ${(await gb.rows('WRKACTJOB'))[0].job}`);
  await operator.exited;
});

test('DSPMSG takes replies in place, explains with F1, and removes with F11, F16 and F13', async () => {
  const gb = await openSite();
  const replies = [];
  gb.site.use(MessageQueues).replied.listen(({ text, reply }) => replies.push(`${text} ${reply}`));
  ask(gb, 'Older?');
  ask(gb, 'Newer?');
  for (const text of ['One', 'Two']) await gb.cl(`SNDMSG '${text}' *SYSOPR`);
  const operator = await signOn(gb);
  await operator.enter('DSPMSG QSYSOPR').sees(/Newer\?\n +Reply \. \. \.\n +Older\?/, 'Message waiting');
  await operator.type('{F1}').sees('Additional Message Information', 'CPA3394');
  await operator.type('{F12}x{Enter}').sees('Reply X not valid');
  await operator.type('g{Enter}').sees(/Reply \. \. : +G/);
  await operator.type('{Down}{F11}').seesNo('Two');
  await operator.type('{F16}').sees('2 messages removed', 'Older?');
  await operator.type('{F13}').sees('(No messages available)');
  await operator.seesNo('Message waiting');
  expect(replies).toEqual(['Newer? G', 'Older? H']);
});

test('work that Ctrl+Z sends to batch is a job, which can be ended', async () => {
  const gb = await openSite({ serve: true });
  await gb.cl('CRTDTAQ WAIT');
  const operator = await signOn(gb);
  await operator.enter('RCVDTAQ WAIT *MAX').sees('Ctrl+Z');
  await operator.type('{Background}').sees(/in batch, as job \d+\/QSECOFR\/RCVDTAQ/);
  await operator.enter('WRKACTJOB').sees(/RCVDTAQ +QSECOFR +\d+ +BATCH +ACTIVE/);
  await gb.cl('ENDJOB RCVDTAQ');
  await expect.poll(() => gb.rows('WRKSBMJOB')).toMatchObject([{ ending: 'cancelled' }]);
  await operator.sees('Message waiting');
});
