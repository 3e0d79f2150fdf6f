import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { encode } from '#engine/core/ccsid/ccsid.js';
import { StreamFiles } from '#engine/files/stream-files.js';
import { FtpConnection } from '#engine/transfer/ftp.js';
import { temporaryFolder } from '../support/files.ts';
import { run } from '../support/program.ts';
import { openSite } from '../support/site.ts';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A private vsftpd on loopback, whose anonymous user may write in one folder. */
async function vsftpd(secure) {
  const folder = temporaryFolder();
  const [root, key, certificate, configuration] = ['root', 'key', 'cert', 'conf'].map((name) => join(folder, name));
  mkdirSync(root);
  chmodSync(root, 0o777);
  const subject = ['-subj', '/CN=test', '-addext', 'subjectAltName=IP:127.0.0.1'];
  await run('openssl', [
    'req',
    '-x509',
    '-newkey',
    'rsa:2048',
    '-nodes',
    '-keyout',
    key,
    '-out',
    certificate,
    ...subject,
  ]);
  const port = await freePort();
  const yes = ['listen', 'run_as_launching_user', 'anonymous_enable', 'write_enable', 'anon_upload_enable'];
  yes.push('anon_mkdir_write_enable', 'anon_other_write_enable');
  if (secure !== '*NONE') yes.push('ssl_enable', 'allow_anon_ssl', 'force_anon_data_ssl', 'force_anon_logins_ssl');
  if (secure === '*IMPLICIT') yes.push('implicit_ssl');
  const settings = {
    ...Object.fromEntries(yes.map((name) => [name, 'YES'])),
    ...{ listen_address: '127.0.0.1', listen_port: port, background: 'NO', seccomp_sandbox: 'NO' },
    ...{ anon_root: root, anon_umask: '022', ftp_username: userInfo().username },
    ...{ rsa_cert_file: certificate, rsa_private_key_file: key },
  };
  writeFileSync(
    configuration,
    Object.entries(settings)
      .map(([name, value]) => `${name}=${value}\n`)
      .join(''),
  );
  const child = spawn('/usr/sbin/vsftpd', [configuration], { stdio: 'ignore' });
  onTestFinished(() => void child.kill());
  const answers = () => once(connect(port, '127.0.0.1').end().resume(), 'connect').then(Boolean, () => false);
  await expect.poll(answers).toBe(true);
  return { port, root, certificate: readFileSync(certificate) };
}

test.each(['*NONE', '*TLS', '*IMPLICIT'])(
  'data sets and members go to vsftpd and back, with SECURE(%s)',
  async (secure) => {
    const [server, gb] = [await vsftpd(secure), await openSite()];
    const put = (path, data) =>
      gb.site.use(StreamFiles).write(path, [Buffer.from(data)], { owner: 'QSECOFR', replace: true });
    const got = (path) => readFileSync(join(gb.directory, 'ifs', path), 'utf8');
    const text = 'Müller 12,50\nB\n'.repeat(20_000);
    await put('/src/one.txt', text);
    await put('/src/empty.txt', '');
    await put('/ca.pem', server.certificate);
    await gb.cl(
      `CRTFTPHOST GW ADDRESS('127.0.0.1') PORT(${server.port}) USER(anonymous) PASSWORD(x) SECURE(${secure})`,
    );
    const send = "XSAM *SEND GW PAY.JUNE '/src/one.txt' LRECL(12) CCSID(273)";
    if (secure !== '*NONE') expect((await gb.refusal(send)).text).toMatch('self-signed certificate');
    await gb.cl("CHGFTPHOST GW CACERT('/ca.pem')");

    await gb.cl(send);
    const records = encode('Müller 12,50B           '.repeat(20_000), 273);
    expect(readFileSync(join(server.root, 'PAY.JUNE')).equals(records)).toBe(true);
    expect((await gb.refusal(send)).id).toBe('GBR4027');
    await gb.cl(`${send} RECFM(*FB) REPLACE(*YES)`);
    await gb.cl("XSAM *FETCH GW PAY.JUNE '/back.txt' RECFM(*FB) LRECL(12) CCSID(273)");
    expect(got('/back.txt')).toBe(text);
    expect((await gb.refusal("XSAM *FETCH GW PAY.JUNE '/x' RECFM(*FB) LRECL(13) CCSID(273)")).id).toBe('GBR4002');

    await gb.cl("XPDS *SEND GW PAY.LIB '/src' RECFM(*VB)");
    await gb.cl("XPDS *SEND GW PAY.LIB '/src/empty.txt' EMPTY RECFM(*VB) REPLACE(*YES)");
    await gb.cl("XPDS *FETCH GW PAY.LIB '/members' RECFM(*VB)");
    expect([got('/members/ONE.txt'), got('/members/EMPTY.txt')]).toEqual([text, '']);
    expect(readdirSync(server.root, { recursive: true }).sort()).toEqual([
      'PAY.JUNE',
      'PAY.LIB',
      'PAY.LIB/EMPTY',
      'PAY.LIB/ONE',
    ]);
    expect((await gb.refusal("XVSAM *FETCH GW PAY.JUNE '/v'")).id).toBe('GBR4010');
  },
);

test.each(['*TLS', '*IMPLICIT'])(
  'a file that ends as the handshake does is stored, with SECURE(%s)',
  async (secure) => {
    const [server, gb] = [await vsftpd(secure), await openSite()];
    await gb.site.use(StreamFiles).write('/ca.pem', [server.certificate], { owner: 'QSECOFR' });
    await gb.cl(`CRTFTPHOST GW ADDRESS('127.0.0.1') PORT(${server.port}) SECURE(${secure}) CACERT('/ca.pem')`);
    const signOn = { host: 'GW', user: 'anonymous', password: 'x' };
    const connection = await FtpConnection.open(
      { site: gb.site, user: 'QSECOFR' },
      signOn,
      new AbortController().signal,
    );
    onTestFinished(connection.close);

    // Each source ends at the next message on a busy channel, which often comes in the same turn of the event loop as
    // the handshake's last write.
    const { port1, port2 } = new MessageChannel();
    onTestFinished(() => port1.close());
    port2.on('message', () => setImmediate(() => port1.postMessage(0)));
    port1.postMessage(0);
    async function* source(text) {
      await once(port2, 'message');
      if (text) yield Buffer.from(text);
    }

    for (const text of ['A', ...Array(40).fill('')]) {
      expect(await connection.upload(source(text), 'SHORT', 'store SHORT')).toMatch(/^226/);
      expect(readFileSync(join(server.root, 'SHORT'), 'utf8')).toBe(text);
    }
  },
);
