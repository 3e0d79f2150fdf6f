import dns from 'node:dns/promises';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { mailServerFor } from '../../support/mail.js';
import { refusal } from '../../support/mail-server.mjs';
import { signOn } from '../../support/operator.js';
import { openSite } from '../../support/site.js';

// No test may ask a real name server. Node loads the build itself, so vi.mock would not reach it.
beforeEach(() => {
  const lookup = vi.spyOn(dns, 'lookup').mockImplementation(async (host) => {
    if (host !== '127.0.0.1') throw Object.assign(new Error(host), { code: 'ENOTFOUND' });
  });
  syncBuiltinESMExports();
  return () => {
    lookup.mockRestore();
    syncBuiltinESMExports();
  };
});

test('the test option names the step that failed, and then changes nothing', async () => {
  const site = await openSite();
  const server = await mailServerFor(site);
  const gone = await mailServerFor(await openSite());
  await gone.close();
  const failure = async (from, to) => (await site.refusal(`${server.setUp.replace(from, to)} TEST(*YES)`)).text;
  expect(await failure('127.0.0.1', 'mail.invalid')).toBe('Mail failed at name lookup: the host name is unknown.');
  expect(await failure(server.port, gone.port)).toBe('Mail failed at connection: the connection was refused.');
  expect(await failure("CACERT('/ca.pem')", '')).toMatch(/at TLS: .*self.signed/);
  expect(await failure('USER(', 'SECURE(*TLS) USER(')).toMatch(/at TLS/);
  expect(await failure('s3cret', 'wrong')).toMatch(/at sign-in: 535/);
  expect(await failure('USER(mailer)', '')).toMatch(/at sign-in: 530/);
  server.onRecipient = () => refusal(554, 'Relay access denied');
  expect(await failure('', '')).toBe('Mail failed at relay: 554 Relay access denied.');
  expect(await site.rows('DSPSMTPA')).toMatchObject([{ HOST: '*NONE' }]);

  server.onRecipient = () => undefined;
  await site.cl(`${server.setUp} TEST(me@example.com)`);
  expect(server.messages).toMatchObject([{ envelope: ['me@example.com'], secure: true }]);
  expect(await site.rows('DSPSMTPA')).toMatchObject([{ HOST: '127.0.0.1', PASSWORD: '*SET' }]);
  expect(readFileSync(join(site.directory, 'greenbar.db-wal')).includes('s3cret')).toBe(false);
});

test('*STARTTLS never falls back to plain text, while *TLS and *NONE do as they say', async () => {
  const site = await openSite();
  const plain = await mailServerFor(site, { disabledCommands: ['STARTTLS'], allowInsecureAuth: true });
  expect((await site.refusal(`${plain.setUp} TEST(*YES)`)).text).toMatch('at TLS');
  await site.cl(`${plain.setUp} SECURE(*NONE) TEST(*YES)`);
  const tls = await mailServerFor(site, { secure: true });
  await site.cl(`${tls.setUp} SECURE(*TLS) TEST(*YES)`);
  expect([plain, tls].map(({ messages }) => messages.map(({ secure }) => secure))).toEqual([[false], [true]]);
  expect((await site.refusal('CHGSMTPA HOST(mail.invalid) SECURE(*NONE)')).text).toMatch('unencrypted');
});

test("IBM's MAILROUTER names the host, and only an administrator may", async () => {
  const site = await openSite();
  const { messages } = await site.cl("CHGSMTPA MAILROUTER('127.0.0.1') FIREWALL(*YES) JOURNAL(*YES)");
  expect(messages[0].text).toBe('No effect here: FIREWALL, JOURNAL.');
  expect(await site.rows('DSPSMTPA')).toMatchObject([{ HOST: '127.0.0.1' }]);
  await site.cl('CRTUSRPRF ALICE');
  expect((await site.as('ALICE').refusal('CHGSMTPA PORT(1)')).id).toBe('CPF2218');
});

test('OAuth 2 signs in by either grant, and keeps a refresh token that changes', async () => {
  const site = await openSite();
  const server = await mailServerFor(site);
  const asked = [];
  const provider = createServer(async (request, response) => {
    asked.push(Object.fromEntries(new URLSearchParams(await text(request))));
    server.token = `access${asked.length}`;
    response.end(
      JSON.stringify({ access_token: server.token, refresh_token: `refresh${asked.length}`, expires_in: 3600 }),
    );
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void provider.close());
  await once(provider, 'listening');
  const url = `http://127.0.0.1:${provider.address().port}/token`;
  await site.cl(`${server.setUp.replace('s3cret', '*NONE')} TOKENURL('${url}') CLIENTID(app) SECRET(shh) TEST(*YES)`);
  await site.cl('CHGSMTPA REFRESH(first) TEST(*YES)');
  await site.cl('CHGSMTPA TEST(*YES)');
  site.clock.advance(3_600_000);
  await site.cl('CHGSMTPA TEST(*YES)');
  expect(asked.map((form) => form.refresh_token ?? form.grant_type)).toEqual([
    'client_credentials',
    'first',
    'refresh2',
  ]);
  expect(asked[0]).toMatchObject({ client_id: 'app', client_secret: 'shh' });
  expect(server.messages).toHaveLength(4);
});

test('with no server, mail waits and the main menu says so', async () => {
  const site = await openSite({ serve: true });
  const { messages } = await site.cl("SNDCMNMSG TO(bob@example.com) MSG('Hello')");
  expect(messages[1].text).toMatch('no mail server is set');
  const operator = await signOn(site);
  await operator.sees('1 mail waiting: no mail server is set');
  const server = await mailServerFor(site);
  await site.cl(server.setUp);
  expect((await server.received(1))[0].from.text).toBe('"Reports" <reports@example.com>');
  await operator.seesNo('mail waiting');
});

test('the set-up is one prompt, which shows the present values', async () => {
  const site = await openSite();
  await site.cl('CHGSMTPA HOST(127.0.0.1) RATE(30)');
  const operator = await signOn(site);
  await operator
    .enter('GO MAIL')
    .enter('10')
    .sees(/Mail server .* 127.0.0.1/, /Encryption .* \*STARTTLS/, 'Send a test message');
  await operator.type('{Tab}2525{EraseToEnd}{Enter}').sees('SMTP attributes changed');
  expect(await site.rows('DSPSMTPA')).toMatchObject([{ HOST: '127.0.0.1', PORT: 2525, RATE: 30 }]);
});
