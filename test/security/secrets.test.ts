import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Definitions } from '#engine/cl/definitions/definitions.js';
import { runScript } from '#engine/cl/script.js';
import { quote } from '#engine/cl/syntax.js';
import { holdsSecret } from '#engine/cl/types/value-type.js';
import { everyKind, SECRET } from '../support/every-kind.js';
import { lpdServer } from '../support/lpd-server.js';
import { openSite } from '../support/site.js';
import { connectOnlyToOwnServers } from './own-peers.js';
import { commandsOf, displaysOf, keywordsWith, printedBy } from './requests.js';
import { sourceOf } from './samples.js';

test('every secret attribute of every kind of definition is sealed', async () => {
  const kinds = (await openSite()).site.use(Definitions).allKinds();
  const secrets = kinds.flatMap(({ type, attributes }) =>
    Object.entries(attributes).flatMap(([keyword, each]) =>
      holdsSecret(each.type.shape) ? [{ type, keyword, ...each }] : [],
    ),
  );
  expect(secrets.length).toBeGreaterThan(10);
  expect(secrets.filter(({ seal }) => !seal).map(({ keyword }) => keyword)).toEqual([]);
});

test('no secret given to any command is shown by any other, or is on the disk in clear', async () => {
  connectOnlyToOwnServers();
  const opened = await openSite();
  const { site, session, directory } = opened;
  const { port } = await lpdServer();
  await runScript(everyKind(), { site, session, signal: site.stopping, say() {}, progress() {} }, async () => {});
  const { id } = await opened.submit('PAY\n', { outq: 'QPRINT' });
  const secret = quote(SECRET);
  const mail = `EMLSPLE ID(${id}) TO('jo@example.com') PASSWORD(${secret})`;
  const inAddress = `//me:${SECRET}@127.0.0.1:${port}/p`;
  const sources = [
    mail,
    `SBMJOB CMD(${mail})`,
    `SBMJOB CMD(${quote(mail)})`,
    `CRTSOMON NESTED FROMOUTQ(QPRINT) CMD(${mail})`,
    `CRTSELSPEC NESTED MON(WATCH) SEQ(20) CMD(SBMJOB CMD(${mail}))`,
    `CRTDEVPRT P2 URI('ipp:${inAddress}')`,
    `CRTVOL V2 URI('sftp:${inAddress}')`,
    `CHGSMTPA TOKENURL('https:${inAddress}') CLIENTID(me)`,
    `SBMJOB CMD(CRTDEVPRT P3 URI('ipp:${inAddress}'))`,
    `CRTSOMON LOGIN FROMOUTQ(QPRINT) CMD(CRTDEVPRT P4 URI('ipp:${inAddress}'))`,
    `CRTDEVPRT P5 PDL('ipp:${inAddress}')`,
    `CHGUSRPRF BOB PASWORD(${secret})`,
    `CHGUSRPRF BOB PASSWORD(${secret}`,
    `CHGUSRPRF BOB PASSWORD(${secret} x)`,
  ];
  // These are refused, as BOB has no authority, or lack what they need. Either way they are logged.
  const attempts = commandsOf(opened).flatMap((command) =>
    keywordsWith(command, '"isSecret":true').map((keyword) => sourceOf(command, { [keyword]: secret }, port)),
  );
  for (const source of sources) expect.soft(await printedBy(opened, source), source).not.toContain(SECRET);
  for (const source of attempts)
    expect.soft(await printedBy(opened, source, { user: 'BOB' }), source).not.toContain(SECRET);

  const definitions = site.use(Definitions);
  const displays = displaysOf(opened).flatMap((command) => {
    const [[keyword, first] = []] = Object.entries(command.params);
    const kind = definitions
      .allKinds()
      .find(({ type }) => JSON.stringify(first?.type.shape ?? '').includes(`"${type}"`));
    const objects = kind ? definitions.list(kind).map(({ name }) => ({ [keyword]: name })) : [];
    return [{}, ...objects].map((values) => sourceOf(command, values, port));
  });
  expect(displays).toContain('DSPSOMON MON(WATCH)');
  for (const source of [...displays, 'RTVCFGSRC'])
    expect.soft(await printedBy(opened, source, { json: true }), source).not.toContain(SECRET);
  const files = readdirSync(directory, { recursive: true }).map((name) => join(directory, name));
  expect(files.filter((path) => statSync(path).isFile() && readFileSync(path).includes(SECRET))).toEqual([]);
});
