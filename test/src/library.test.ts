import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { attach, cl, convert, convertFile, GreenbarError, open } from '#src/index.js';
import { collect, pdfText, temporaryFolder } from '../support/files.js';
import { mailServerFor } from '../support/mail.js';

async function opened(options = {}) {
  const site = await open({ data: temporaryFolder(), ...options });
  onTestFinished(() => site.close());
  return site;
}

test('a program opens a site, submits, runs commands and follows events, and a second one attaches as a user', async () => {
  const site = await opened({ listen: { lpd: 0 } });
  expect(Object.keys(site.ports)).toEqual(['lpd']);
  await site.run('CRTUSRPRF BOB');
  const bob = await attach({ data: site.directory, user: 'bob' });
  const [all, bobs] = [await site.events(), await bob.events()];

  const pay = await site.submit('PAY\fSLIP\n', { name: 'PAY', user: 'ALICE', hold: true });
  expect(pay).toMatchObject({ file: 'PAY', user: 'ALICE', pages: 2, status: 'HLD' });
  await site.run(cl`CHGSPLFA ID(${pay.id}) USRDTA(${"')SAVE(*Y"})`);
  expect((await site.run('WRKSPLF *ALL')).rows).toMatchObject([{ userData: "')SAVE(*Y", save: false }]);

  const refusal = await bob.run(cl`DSPSPLF ID(${pay.id})`).catch((error) => error);
  expect(refusal).toBeInstanceOf(GreenbarError);
  expect(refusal).toMatchObject({ id: 'CPF3492', remedy: expect.stringContaining('owner') });
  await expect(bob.submit('X', { user: 'ALICE' })).rejects.toThrow('Not authorized');
  const own = await bob.submit(Buffer.from('MINE\n'));

  expect((await bobs.next()).value).toMatchObject({ event: 'create', by: 'BOB', file: { id: own.id } });
  const told = collect(all);
  await bob.close();
  expect((await bobs.next()).done).toBe(true);
  await site.close();
  expect((await told).map(({ event, file }) => `${event} ${file.id}`)).toEqual(['create 1', 'change 1', 'create 2']);
  await expect(site.run('WRKOUTQ')).rejects.toMatchObject({ id: 'GBR4202' });
  await expect(attach({ data: site.directory })).rejects.toMatchObject({ id: 'GBR4202' });
});

test('mail arrives with its text and attachments as they were given', async () => {
  const site = await opened();
  const server = await mailServerFor(site);
  await site.run(server.setUp);
  const text = 'Dear customer,\n<br> is text here.\n';
  const attachments = [{ name: 'bill.pdf', data: await convert('INVOICE 4711\n', { to: 'pdf' }) }];
  await site.sendMail({ to: 'ap@example.com', subject: 'June\r\nBcc: x@example.com', text, attachments });
  const [mail] = await server.received(1);
  expect(mail).toMatchObject({ subject: 'June Bcc: x@example.com', text });
  expect(mail.attachments[0]).toMatchObject({ filename: 'bill.pdf', contentType: 'application/pdf' });
  expect(await pdfText(mail.attachments[0].content)).toEqual(['INVOICE 4711']);
  await expect(site.sendMail({ to: [] })).rejects.toThrow('no recipient');
  await expect((await attach({ data: site.directory, user: 'NOBODY' })).events()).rejects.toThrow('NOBODY not found');
});

test('conversion needs no site, and says what it assumed and what it refuses', async () => {
  const [folder, warnings] = [temporaryFolder(), []];
  writeFileSync(join(folder, 'in'), Buffer.from('c8c5d3d3d6404a15', 'hex'));
  await convertFile(join(folder, 'in'), join(folder, 'out'), { to: 'txt', onWarning: (text) => warnings.push(text) });
  expect(readFileSync(join(folder, 'out'), 'utf8')).toBe('HELLO ¢\n');
  expect(warnings).toEqual([expect.stringContaining('CCSID 37 was assumed')]);
  await expect(convert('A', { to: 'doc' })).rejects.toMatchObject({ name: 'GreenbarError', id: 'GBR0201' });
});
