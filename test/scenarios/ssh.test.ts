import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import ssh2 from 'ssh2';
import { expect, onTestFinished, test } from 'vitest';
import { listenForSsh } from '#src/ssh/server.js';
import { temporaryFolder } from '../support/files.js';
import { Operator } from '../support/operator.js';
import { openSite } from '../support/site.js';

async function sshSite() {
  const site = await openSite();
  const listener = await listenForSsh(site.site, { host: '127.0.0.1', port: 0 });
  onTestFinished(listener.close);
  await site.cl("CRTUSRPRF ALICE PASSWORD('Secret 1')");
  const connect = async (credentials = {}) => {
    const client = new ssh2.Client();
    onTestFinished(() => void client.destroy());
    await once(
      client.connect({
        host: '127.0.0.1',
        port: listener.port,
        username: 'alice',
        password: 'Secret 1',
        ...credentials,
      }),
      'ready',
    );
    return client.on('error', () => {});
  };
  return { ...site, connect, port: listener.port };
}

async function exec(client, command) {
  const stream = await promisify(client.exec.bind(client))(command);
  const [[status], stdout, stderr] = await Promise.all([once(stream, 'close'), text(stream), text(stream.stderr)]);
  return { status, stdout, stderr };
}

async function greenScreen(client) {
  const stream = await promisify(client.shell.bind(client))({ cols: 80, rows: 24, term: '../../etc/passwd' });
  const operator = new Operator(
    (data) => stream.write(data),
    ({ rows, columns }) => stream.setWindow(rows, columns, 0, 0),
    { columns: 80, rows: 24 },
  );
  stream.setEncoding('utf8').on('data', (data) => operator.receive(data));
  return operator;
}

test('only the right password of an enabled profile signs on, and no profile has one by default', async () => {
  const { connect, cl, site } = await sshSite();
  await cl("CRTUSRPRF OFF PASSWORD('Secret 1') STATUS(*DISABLED)");
  for (const credentials of [
    { password: 'secret 1' },
    { username: 'off' },
    { username: 'nobody' },
    { username: 'qsecofr', password: 'QSECOFR' },
    { username: 'qsecofr', password: '*NONE' },
  ]) {
    await expect(connect(credentials)).rejects.toThrow('authentication methods failed');
  }
  expect(await exec(await connect(), 'DSPUSRPRF ALICE --json')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('"PASSWORD":"*SET"'),
  });
  expect(
    site.db.value("SELECT attributes ->> 'PASSWORD' FROM definitions WHERE name = 'ALICE' AND type = '*USRPRF'"),
  ).toMatch(/^scrypt\$/);
  expect(readFileSync(join(site.directory, 'greenbar.db-wal')).includes('Secret 1')).toBe(false);
});

test("a command runs with its user's authority, and there is no shell and no forwarding", async () => {
  const { connect, port } = await sshSite();
  const client = await connect({ strictVendor: false });
  expect(await exec(client, 'WRKOUTQ')).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Queue +Library/) });
  expect(await exec(client, 'CRTUSRPRF EVE')).toMatchObject({ status: 1, stderr: expect.stringContaining('*SECADM') });
  expect(await exec(client, 'uname')).toMatchObject({ status: 1, stderr: expect.stringContaining('CPD0030') });
  await expect(promisify(client.forwardOut.bind(client))('127.0.0.1', 1, '127.0.0.1', port)).rejects.toThrow();
  await expect(promisify(client.forwardIn.bind(client))('127.0.0.1', 0)).rejects.toThrow('Unable to bind');
  const ownSocket = join(temporaryFolder(), 'peer.sock');
  const peer = createServer((socket) => socket.end()).listen(ownSocket);
  onTestFinished(() => void peer.close());
  await expect(promisify(client.openssh_forwardOutStreamLocal.bind(client))(ownSocket)).rejects.toThrow('open failure');
  await expect(promisify(client.exec.bind(client))('WRKOUTQ', { x11: true })).rejects.toThrow('X11');
  await expect(promisify(client.subsys.bind(client))('sh')).rejects.toThrow('subsystem');
  const shell = await promisify(client.shell.bind(client))(false);
  expect(await text(shell.resume().stderr)).toContain('needs a terminal');
});

test('many users have screens of their own at once, and disabling a profile ends its sessions', async () => {
  const { connect, cl } = await sshSite();
  const clients = await Promise.all([1, 2, 3, 4].map(() => connect()));
  const operators = await Promise.all(clients.map(greenScreen));
  for (const [index, operator] of operators.entries()) operator.type(`mine${index}`);
  for (const [index, operator] of operators.entries()) await operator.sees(`===> mine${index}\n`);
  operators[0].resize(100, 40);
  await expect.poll(() => operators[0].lines[37]).toContain('===> mine0');
  const closed = Promise.all(clients.map((client) => once(client, 'close')));
  await cl('CHGUSRPRF ALICE STATUS(*DISABLED)');
  await closed;
});

test('a security administrator cannot make or take over a stronger profile', async () => {
  const { cl, as } = await openSite();
  await cl('CRTUSRPRF ADMIN USRCLS(*SECADM)');
  await as('ADMIN').cl('CRTUSRPRF CLERK');
  for (const source of [
    'CRTUSRPRF BOSS SPCAUT(*SPLCTL)',
    'CHGUSRPRF ADMIN USRCLS(*SECOFR)',
    'CHGUSRPRF QSECOFR PASSWORD(mine)',
    'CPYUSRPRF QSECOFR BOSS',
  ]) {
    expect(await as('ADMIN').refusal(source), source).toMatchObject({ id: 'CPF2218' });
  }
});

test('sign-ons are audited, refused ones too, without a name that could be a password', async () => {
  const { connect, rows } = await sshSite();
  const privateKey = ssh2.utils.generateKeyPairSync('ecdsa', { bits: 256 }).private;
  const signOns = async () =>
    (await rows("DSPAUDLOG 'Sign-on by'"))
      .reverse()
      .map((row) => [row.user, row.action, row.detail, row.origin].join());
  for (const credentials of [{ password: 'wrong' }, { username: 'Secret 1' }, { password: undefined, privateKey }]) {
    await expect(connect(credentials)).rejects.toThrow('authentication methods failed');
  }
  await expect.poll(signOns).toHaveLength(3);
  await connect();
  expect(await signOns()).toEqual([
    'ALICE,refused,Sign-on by password,ssh 127.0.0.1',
    '*UNKNOWN,refused,Sign-on by password,ssh 127.0.0.1',
    'ALICE,refused,Sign-on by key,ssh 127.0.0.1',
    'ALICE,connected,Sign-on by password,ssh 127.0.0.1',
  ]);
});
