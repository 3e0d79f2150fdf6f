import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { matchesPattern } from '#engine/files/pattern.js';
import { StreamFiles } from '#engine/files/stream-files.js';
import { temporaryFolder } from '../../support/files.js';
import { openSite } from '../../support/site.js';

async function twoUsers() {
  const opened = await openSite();
  for (const user of ['ALICE', 'BOB']) await opened.cl(`CRTUSRPRF ${user}`);
  const [alice, bob] = [opened.as('ALICE', 'ssh'), opened.as('BOB', 'ssh')];
  const write = async ({ session }, path) => {
    const files = opened.site.use(StreamFiles);
    files.authorize(session, path, 'write');
    await files.write(path, [Buffer.from('PAY')], { owner: session.user, replace: true });
  };
  const names = async (user, path) => (await user.rows(`WRKLNK '${path}'`)).map(({ name }) => name);
  return { ...opened, alice, bob, write, names };
}

test('a file is hidden from others until its owner opens it', async () => {
  const { alice, bob, write, names } = await twoUsers();
  await write(alice, '/out/slip.pdf');
  expect([await names(alice, '/out/*.PDF'), await names(bob, '/out')]).toEqual([['slip.pdf'], []]);
  const remove = "RMVLNK '/out/slip.pdf'";
  for (const command of [remove, "CHGAUT '/out/slip.pdf' DTAAUT(*R)", "RNM '/out' 'mine'", "RMVLNK '/out'"])
    expect((await bob.refusal(command)).id).toBe('CPFA09C');
  await alice.cl("CHGAUT '/out/slip.pdf' DTAAUT(*R)");
  expect(await names(bob, '/out')).toEqual(['slip.pdf']);
  expect((await bob.refusal(remove)).id).toBe('CPFA09C');
  await alice.cl("CHGAUT '/out/slip.pdf' DTAAUT(*RW)");
  await bob.cl(remove);
  expect(await names(alice, '/out')).toEqual([]);
});

test('a private folder closes all that is in it, and permissions follow a rename', async () => {
  const { alice, bob, write, rows } = await twoUsers();
  await alice.cl("CRTDIR '/alice'");
  await write(alice, '/alice/june/slip');
  await alice.cl("CHGAUT '/alice/june/slip' DTAAUT(*R)");
  await alice.cl("RNM '/alice' 'pay'");
  await expect(write(bob, '/pay/june/new/x')).rejects.toThrow('Not authorized');
  for (const path of ['/pay/june/slip', '/pay/nothing'])
    expect((await bob.refusal(`WRKLNK '${path}'`)).id).toBe('CPFA09C');
  expect(await rows("WRKLNK '/pay/june'")).toMatchObject([{ owner: 'ALICE', publicAuthority: '*R', size: 3 }]);
  expect((await alice.refusal("RMVLNK '/pay'")).text).toContain('not empty');
  expect((await alice.refusal("CHGOWN '/pay' BOB")).id).toBe('CPF2218');
});

test('only the local administrator mounts a folder, and never the data directory', async () => {
  const { as, alice, directory, refusal } = await twoUsers();
  const mount = (host) => `ADDMFS HOST HOSTPATH('${host}') MNTOVRDIR('/host')`;
  const host = temporaryFolder();
  for (const user of [as('QSECOFR', 'ssh'), as('ALICE', 'local'), alice])
    expect((await user.refusal(mount(host))).text).toMatch(/not authorized|local/i);
  for (const path of [directory, dirname(directory), join(directory, 'ifs'), 'relative', join(host, 'none')])
    expect((await refusal(mount(path))).id).toBe('GBR2840');
});

test('a mounted folder has its own authority, and no path or link leads out of it', async () => {
  const { cl, refusal, alice, bob, write, names } = await twoUsers();
  const outer = temporaryFolder();
  const host = join(outer, 'inner');
  mkdirSync(host);
  writeFileSync(join(host, 'theirs.txt'), 'X');
  symlinkSync(outer, join(host, 'up'));
  await cl(`ADDMFS HOST HOSTPATH('${host}') MNTOVRDIR('/host')`);
  expect((await alice.refusal("WRKLNK '/host'")).id).toBe('CPFA09C');
  await cl('CHGMFS HOST DTAAUT(*RW)');
  await write(alice, '/host/slip');
  expect(readFileSync(join(host, 'slip'), 'utf8')).toBe('PAY');
  expect(await names(bob, '/host')).toEqual(['theirs.txt']);
  for (const path of ['/host/up', '/host/../..']) expect((await refusal(`WRKLNK '${path}'`)).id).toBe('CPFA0A2');
  expect((await refusal("RNM '/host' 'other'")).id).toBe('GBR2841');
});

test.for([
  ['*', '', true],
  ['a?c*.txt', 'ABC.1.txt', true],
  ['*.txt', 'a.txt.ok', false],
  ['a.c', 'abc', false],
])('the pattern %s against %j gives %s', ([pattern, name, fits]) => {
  expect(matchesPattern(pattern, name)).toBe(fits);
});

test("no user takes a name that is kept for a folder of other people's files", async () => {
  const { cl, as, directory } = await twoUsers();
  const bob = as('BOB', 'ssh');
  await cl("CRTDEVPRT P1 URI('file:/out/p1') FILENAME('&USER/&FILE')");
  await cl("CRTWCHFLR DROP PATH('/drop') OUTQ(QPRINT)");
  await cl("RMVLNK '/drop'");
  await bob.cl("CRTDIR '/bob'");
  const { id } = await bob.submit();
  const kept = '/printed /out /out/p1/ALICE /drop /home /home/ALICE /QSYS.LIB /QSYS.LIB/QGPL.LIB /arcfiles/QGPL/A';
  for (const path of kept.split(' ')) {
    for (const source of [`CRTDIR '${path}'`, `RNM '/bob' '${path}'`, `CPYSPLF ID(${id}) TOSTMF('${path}')`]) {
      expect((await bob.refusal(source)).text, source).toBe(`Not authorized to create ${path}.`);
    }
  }
  await bob.cl("CRTDIR '/home/BOB'");
  await bob.cl(`CPYSPLF ID(${id}) TOSTMF('/printed/mine.txt')`);
  await cl("CRTDIR '/home/ALICE'");
  expect(readFileSync(join(directory, 'ifs/printed/mine.txt'), 'utf8')).toBe('HELLO\n');
});

test("a home folder that Greenbar makes is its user's, and closed to others", async () => {
  const { as } = await twoUsers();
  const [alice, bob] = [as('ALICE', 'ssh'), as('BOB', 'ssh')];
  await alice.cl(`CPYSPLF ID(${(await alice.submit()).id}) TOSTMF('/home/ALICE/slip.txt')`);
  const planting = `CPYSPLF ID(${(await bob.submit()).id}) TOSTMF('/home/ALICE/planted.txt')`;
  for (const source of ["WRKLNK '/home/ALICE'", planting]) expect((await bob.refusal(source)).id).toBe('CPFA09C');
  await alice.cl("CHGAUT '/home/ALICE' DTAAUT(*R)");
  expect(await bob.rows("WRKLNK '/home/ALICE'"), 'the file in it is still private').toEqual([]);
});
