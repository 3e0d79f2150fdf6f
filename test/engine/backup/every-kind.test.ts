import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runScript } from '#engine/cl/script.js';
import { keyIdOf } from '#engine/core/encryption/key.js';
import { encryptionState } from '#engine/core/encryption/state.js';
import { unzippedTexts } from '#engine/core/zip.js';
import { everyKind, restOfTheKinds, SECRET } from '../../support/every-kind.ts';
import { siteWithTape, textOf } from './support.js';

const exported = async (gb) => (await gb.cl('RTVCFGSRC')).view.text().join('');

test('every kind of definition goes into another site, and an unencrypted save gives no password away', async () => {
  const old = await siteWithTape();
  const { site, session } = old;
  await runScript(everyKind(), { site, session, signal: site.stopping, say() {}, progress() {} }, async () => {});
  await old.all(...restOfTheKinds(site), "SAVSITE TAPE LABEL('a.zip')");
  const members = await unzippedTexts(readFileSync(join(old.tape, 'a.zip')), () => true, 1e8);
  expect([...members.values()].join()).not.toContain(SECRET);
  expect([...members.keys()].join()).not.toContain('key');

  const other = await siteWithTape(old.tape);
  const { messages } = await other.cl("RSTLIB *ALL TAPE LABEL('a.zip')");
  expect(messages[0].text).toMatch(/stored passwords cannot be decrypted here/);
  await other.cl("RSTSYSINF TAPE LABEL('a.zip')");
  expect(await exported(other)).toBe(await exported(old));
}, 90_000);

test('an encrypted site comes back encrypted, with its unsent mail and legal holds, unless the save is too new', async () => {
  const old = await siteWithTape();
  await old.cl('CHGDSKENC *YES');
  const [queued, online] = [await old.submit('NET PAY\n'), await old.submit('EVIDENCE\n')];
  await old.all(`PUTOLE ID(${online.id})`, `HLDOLE ${online.id} REASON(ACME)`, `DLTSPLF ID(${online.id})`, 'CLRRPRBIN');
  await old.all(
    'CHGSMTPA HOST(127.0.0.1) FROM(a@example.com)',
    "SNDCMNMSG b@example.com SUBJECT(Pay) MSG('Confidential')",
  );
  expect((await old.cl("SAVSITE TAPE LABEL('a.zip')")).messages[0].id).toBe('GBR3841');
  old.site.db.run("UPDATE schema_versions SET version = 99 WHERE name = 'jobs'");
  await old.cl("SAVOBJ QPRINT2 QGPL TAPE LABEL('newer.zip')");

  const fresh = await siteWithTape(old.tape);
  expect((await fresh.refusal("RSTLIB QGPL TAPE LABEL('newer.zip')")).text).toMatch(/made by a newer Greenbar/);
  await fresh.cl("RSTSITE TAPE LABEL('a.zip') HOLD(*YES)");
  const restored = await fresh.reopen();
  expect(textOf(restored.site, queued.id)).toBe('NET PAY\n');
  for (const source of ['DSPOLE', 'DSPSNTML 1']) expect(await restored.rows(source)).toEqual(await old.rows(source));
  expect(await restored.rows('FNDSPLF EVIDENCE')).toMatchObject([{ id: online.id }]);
  expect((await restored.rows('WRKOUTQ')).every(({ status }) => status.startsWith('HLD'))).toBe(true);
  await restored.cl('RCTSPORQ');
  expect(restored.site.db.all('SELECT * FROM findings')).toEqual([]);
  const stored = restored.site.db.all('SELECT data FROM chunks UNION ALL SELECT content FROM mail_messages');
  expect(stored.map(({ data }) => keyIdOf(data))).toEqual(Array(3).fill(encryptionState(restored.site.db).keyId));
}, 90_000);
