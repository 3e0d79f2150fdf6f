import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { OPERATIONS } from '#engine/intake/ipp/operations.js';
import { listenForIpp } from '#engine/intake/ipp/server.js';
import { listenForLpd } from '#engine/intake/lpd/server.js';
import { followEvents } from '#src/server/events.js';
import { listenForSsh } from '#src/ssh/server.js';
import { temporaryFolder } from '../support/files.js';
import { sftpClient, USES_OF_A_FILE } from '../support/sftp-client.js';
import { openSite } from '../support/site.js';
import { allFiles, askIpp, askLpd, ELSEWHERE, ippRequest, listening, post, sendByLpd } from '../support/ways-in.js';
import { MARK, PAYSLIP, SECRET } from './payroll.js';

async function restrictedSite() {
  const opened = await openSite();
  for (const source of ['CRTOUTQ PAYROLL DSPDTA(*OWNER)', 'CRTUSRPRF ALICE']) await opened.cl(source);
  const payslip = () => opened.submit(PAYSLIP, { outq: 'PAYROLL', user: 'ALICE', name: MARK, hold: true });
  return { ...opened, payslip };
}

test("no name claimed in lpq, lprm or any IPP operation shows or changes someone else's restricted file", async () => {
  const { site, payslip } = await restrictedSite();
  const [lpd, ipp] = [await listening(listenForLpd, site), await listening(listenForIpp, site)];
  const hers = { from: ELSEWHERE, queue: 'PAYROLL', user: 'ALICE' };
  const { job } = await askIpp(ipp.port, 'Create-Job', { ...hers, 'job-name': MARK });
  const itsJob = { 'job-id': job['job-id'], 'last-document': false };
  await askIpp(ipp.port, 'Send-Document', { ...hers, ...itsJob, data: PAYSLIP });
  await sendByLpd(lpd.port, 'PAYROLL', ['PALICE', `N${MARK}`], PAYSLIP, ELSEWHERE);
  await payslip();
  const state = () => [allFiles(site).slice(0, 3), site.db.get('SELECT * FROM ipp_jobs WHERE id = ?', job['job-id'])];
  const before = state();
  expect(before[0]).toMatchObject(Array(3).fill({ owner: 'ALICE', name: MARK }));

  for (const user of ['ALICE', 'QSECOFR', 'root', 'BOB']) {
    const questions = ['\x03', '\x04'].flatMap((code) => ['', user, '1 2 3'].map((what) => `${code}PAYROLL ${what}`));
    questions.push(...['', '-', 'all', 'ALICE', '1 2 3'].map((what) => `\x05PAYROLL ${user} ${what}`));
    for (const question of questions) expect(await askLpd(lpd.port, question), question).not.toMatch(/4711|dequeued/);
    const asked = { queue: 'PAYROLL', user, ...itsJob, 'which-jobs': 'all', 'requested-attributes': 'all', data: 'X' };
    for (const code of Object.keys(OPERATIONS)) {
      const request = ippRequest(ipp.port, 'Get-Jobs', asked);
      request.writeUInt16BE(Number(code), 2);
      expect((await post(ipp.port, request)).body.toString(), `${user} ${code}`).not.toMatch(/4711/);
    }
    expect(state()).toEqual(before);
  }
  // The same requests do work from where the files came.
  expect(await askLpd(lpd.port, '\x05PAYROLL ALICE 2', ELSEWHERE)).toContain('job 2 dequeued');
  expect((await askIpp(ipp.port, 'Cancel-Job', { ...hers, ...itsJob })).status).toBe('successful-ok');
});

test("SFTP reaches neither someone else's export nor anything behind .. or a link", async () => {
  const { site, cl, as, payslip, directory } = await restrictedSite();
  await as('ALICE').cl(`CPYSPLF ID(${(await payslip()).id}) TOSTMF('/slip')`);
  await cl("CRTUSRPRF HELEN GRPPRF(QHLPDSK) PASSWORD('Secret 1')");
  const outside = temporaryFolder();
  mkdirSync(join(directory, 'out'));
  for (const folder of [outside, join(directory, 'out')]) writeFileSync(join(folder, 'old'), SECRET);
  symlinkSync(outside, join(directory, 'ifs/link'));
  const { port } = await listening(listenForSsh, site);
  const ask = await sftpClient(port, 'HELEN', 'Secret 1');
  await ask('writeFile', '/mine', 'X');
  for (const path of ['/slip', '../out/old', '/link/old']) {
    for (const [method, ...more] of USES_OF_A_FILE)
      await expect(ask(method, path, ...more), `${method} ${path}`).rejects.toThrow();
    await expect(ask('rename', '/mine', path)).rejects.toThrow();
  }
  await expect(ask('mkdir', '/link/new')).rejects.toThrow('cannot be used');
  // No list shows such a name, so the file could be neither found nor removed.
  await expect(ask('writeFile', '/a\u009b2J', 'X')).rejects.toThrow();
  expect((await ask('readdir', '/')).map(({ filename }) => filename)).toEqual(['mine']);
  expect(readdirSync(outside)).toEqual(['old']);
});

test("a program that follows events hears nothing of someone else's file", async () => {
  const { cl, as, payslip } = await restrictedSite();
  await cl('CRTUSRPRF BOB');
  const [bob, stop] = [as('BOB'), new AbortController()];
  let heard = '';
  const out = async (text) => {
    heard += text;
  };
  const following = followEvents(bob.session, { out }, stop.signal);
  await payslip();
  await bob.submit('X', { name: 'MINE' });
  await expect.poll(() => heard).toContain('MINE');
  expect(heard).not.toContain(MARK);
  stop.abort();
  await following;
});
