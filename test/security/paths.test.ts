import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { temporaryFolder } from '../support/files.js';
import { programOn } from '../support/program.js';
import { openSite } from '../support/site.js';
import { zos } from '../support/zos.js';
import { IS_FULL } from './depth.js';
import { connectOnlyToOwnServers } from './own-peers.js';
import { commandsOf, keywordsWith, printedBy } from './requests.js';
import { sourceOf } from './samples.js';

const OUTSIDE = 'BEYOND4711\n';
const OF_EACH_SORT = ['CPYSPLF', 'CPYF', 'SAVLIB', 'SAVLIBNET', 'RSTLIBIFS', 'XSAM', 'RMVLNK'];
/** These are paths of the machine by design, and are the local administrator's to give. */
const OF_THE_MACHINE = /^(...MFS HOSTPATH|CHGDSKENC KEYFILE|...EXITPGM PATH)$/;

test('no path in any command leaves the stream files or its volume, by .. or by a link', async () => {
  connectOnlyToOwnServers();
  const root = temporaryFolder();
  const opened = await openSite({ directory: join(root, 'data') });
  const ftp = await zos();
  // From both roots, ../out is a folder of this test, and so is the link.
  const [out, tape] = [join(root, 'data/out'), join(root, 'volumes/tape')];
  const outsides = [out, join(root, 'volumes/out')];
  for (const folder of [...outsides, tape]) mkdirSync(folder, { recursive: true });
  for (const folder of outsides) writeFileSync(join(folder, 'old'), OUTSIDE);
  for (const folder of [join(root, 'data/ifs'), tape]) {
    symlinkSync(out, join(folder, 'link'));
    symlinkSync(join(out, 'old'), join(folder, 'file-link'));
  }
  const { id } = await opened.submit('Name   Sum\n----   ---\nAnn      1\nBen      2\n', { outq: 'QPRINT' });
  for (const source of [
    `CRTVOL TAPE URI('${tape}')`,
    'CRTRSS FAR VOL(TAPE)',
    'BRBSETUP DFTENCRPWD(usual)',
    `CRTFTPHOST MVS ADDRESS('127.0.0.1') PORT(${ftp.port}) USER(me) PASSWORD(sesame)`,
  ])
    await opened.cl(source);
  const usual = { ID: id, RSS: 'FAR', LIB: 'QGPL', SAVLIB: 'QGPL', DIRECTION: '*SEND', DSN: 'A' };

  const refusing = new Set();
  for (const command of commandsOf(opened).filter(({ name }) => IS_FULL || OF_EACH_SORT.includes(name))) {
    const { name, params } = command;
    const given = Object.entries({
      ...usual,
      ...(params.LABEL && { DEV: 'TAPE' }),
      ...(params.DSN && { HOST: 'MVS' }),
    });
    const rest = Object.fromEntries(given.filter(([keyword]) => keyword in params));
    const keywords = [
      ...keywordsWith(command, '"Path'),
      ...keywordsWith(command, 'path').filter((each) => each === 'DEV'),
    ];
    for (const keyword of keywords.filter((each) => !OF_THE_MACHINE.test(`${name} ${each}`))) {
      const start = ['LABEL', 'NETFILE'].includes(keyword) ? '' : '/';
      for (const path of ['../out/old', '../out/new', 'link/old', 'link/new', 'file-link']) {
        const source = sourceOf(command, { ...rest, [keyword]: `'${start}${path}'` }, ftp.port);
        const printed = await printedBy(opened, source);
        if (/symbolic link/.test(printed)) refusing.add(name);
        expect.soft(printed, source).not.toContain(OUTSIDE.trim());
        for (const folder of outsides) {
          expect([readdirSync(folder), readFileSync(join(folder, 'old'), 'utf8')], source).toEqual([['old'], OUTSIDE]);
        }
      }
    }
  }
  // Commands of each sort came as far as the link.
  for (const name of OF_EACH_SORT) expect(refusing).toContain(name);
  expect(await opened.rows('WRKSPLF *ALL')).toHaveLength(1);
  expect(ftp.heard.filter((line) => line.startsWith('STOR'))).toEqual([]);
});

test('all in the data directory is private, whatever the umask, and also if the folder was there and open', async () => {
  const umask = process.umask(0);
  onTestFinished(() => void process.umask(umask));
  const site = programOn();
  chmodSync(site.directory, 0o777);
  await site.serve();
  const input = "WRKOUTQ OUTPUT(*PRINT)\nCPYSPLF ID(1) TOSTMF('/a/b')\nCRTPDFSPC P USRPWD('hush')\nRBLSCHIDX *ALL\n";
  expect(await site.greenbar(['run', '-'], { input })).toMatchObject({ status: 0 });
  const names = ['.', ...readdirSync(site.directory, { recursive: true })];
  expect(names).toEqual(expect.arrayContaining(['greenbar.db-wal', 'greenbar.sock', 'search.db', 'secrets.key']));
  expect(names.filter((name) => statSync(join(site.directory, name)).mode & 0o077)).toEqual([]);
});
