import { expect, test } from 'vitest';
import { Definitions } from '#engine/cl/definitions/definitions.js';
import { runScript } from '#engine/cl/script.js';
import { holdsSecret } from '#engine/cl/types/value-type.js';
import { everyKind, restOfTheKinds, SECRET } from '../../support/every-kind.ts';
import { programOn } from '../../support/program.ts';
import { openSite } from '../../support/site.ts';

const exported = async (gb) => (await gb.cl('RTVCFGSRC')).view.text().join('');

async function load({ site, session }, script) {
  const messages = [];
  const context = { site, session, signal: site.stopping, say: (message) => messages.push(message), progress() {} };
  await runScript(script, context, async () => {});
  return messages;
}

async function fullSite() {
  const gb = await openSite();
  await load(gb, everyKind());
  for (const source of restOfTheKinds(gb.site))
    await expect(gb.cl(source), `Add one to test/support/every-kind.ts: ${source}`).resolves.toBeDefined();
  return gb;
}

/** What is stored, read without the export's help. */
function stored({ site }) {
  const definitions = site.use(Definitions);
  const open = (kind, attributes) =>
    Object.entries(attributes).filter(([keyword]) => !holdsSecret(kind.attributes[keyword].type.shape));
  return {
    objects: definitions
      .allKinds()
      .flatMap((kind) =>
        definitions.list(kind).map(({ createdAt, attributes, ...object }) => [object, open(kind, attributes)]),
      ),
    grants: site.db.all('SELECT * FROM grants'),
    addresses: site.db.all('SELECT * FROM address_keys JOIN (SELECT list, address, name, kind FROM address_entries)'),
    schedule: site.db.all("SELECT name, user, is_held, plan -> 'timing' FROM schedule_entries"),
    settings: site.db.all("SELECT * FROM settings WHERE key NOT IN ('mail.smtp', 'backup.tailoring')"),
  };
}

test('a site with one of every kind loads into a new one, which exports the same text', async () => {
  const [first, second] = [await fullSite(), await openSite()];
  const script = await exported(first);
  expect(script).not.toMatch(new RegExp(`${SECRET}|aes-256|scrypt`));
  second.clock.advance(40 * 86_400_000);
  await load(second, script);
  expect(await exported(second)).toBe(script);
  expect(stored(second)).toEqual(stored(first));

  // Loading again changes nothing: not where the secrets are known, nor where they are not.
  expect(new Set((await load(second, script)).map(({ id }) => id))).toEqual(new Set(['CPI2201', 'CPF1806', 'GBR4073']));
  const everything = () =>
    ['definitions', 'schedule_entries', 'settings'].map((table) => first.site.db.all(`SELECT * FROM ${table}`));
  const before = everything();
  expect((await load(first, script)).filter(({ kind }) => kind === 'warning')).toEqual([]);
  expect(everything()).toEqual(before);

  const program = programOn();
  expect((await program.greenbar(['run', '-'], { input: script })).status).toBe(0);
  expect((await program.greenbar(['cl', 'RTVCFGSRC'])).stdout).toBe(script);
});

test('a load puts back what has drifted, and what lacks its secret fails rather than go unprotected', async () => {
  const [first, second] = [await fullSite(), await openSite()];
  const script = await exported(first);
  const needed = (await load(second, script)).filter(({ kind }) => kind === 'warning').map(({ text }) => text);
  expect(needed).toEqual(
    expect.arrayContaining([
      'Give USRPWD with CHGPDFSPC SPECNAME(LOCKED).',
      'Give CMD with CHGJOBSCDE JOB(NIGHTLY) ENTRYNBR(3).',
    ]),
  );
  const { id } = await second.submit();
  const toPdf = `SPLETOPDF ID(${id}) SPECNAME(LOCKED) OUTFILE('/a.pdf')`;
  expect((await second.refusal(toPdf)).id).toBe('GBR4074');
  expect((await second.refusal("RQSSECRET 'SAVLIB'")).id).toBe('GBR4070');

  await load(
    second,
    `CHGPDFSPC LOCKED USRPWD(new)
    CHGOUTQ PAYLIB/PAY DSPDTA(*YES) TEXT(DRIFT)
    CHGOBJOWN PAYLIB/PAY *OUTQ BOB
    CHGRPYLE 10 RPY(C)
    CHGADRLE SALES jo@example.com KEY(*NONE)
    RLSJOBSCDE NIGHTLY 2
    CHGJOBSCDE NIGHTLY 2 FRQ(*MONTHLY) SCDDAY(*NONE) SCDDATE(*MONTHEND)`,
  );
  await load(second, script);
  expect(await exported(second)).toBe(script);
  await second.cl(toPdf);
});

test('only an administrator exports, and no one gives away more authority than they have', async () => {
  const gb = await openSite();
  await gb.cl('CRTUSRPRF OPER USRCLS(*SYSOPR)');
  await gb.cl('CRTUSRPRF ADMIN SPCAUT(*ALLOBJ *SPLCTL)');
  for (const user of ['OPER', 'ADMIN']) {
    expect((await gb.as(user).refusal('RTVCFGSRC')).id).toBe('CPF2218');
    expect((await gb.as(user).refusal('APYCFG CMD(CRTOUTQ Q) OWNER(QSECOFR)')).id).toBe('CPF2218');
  }
  expect((await gb.as('QSECOFR', 'ssh').refusal("APYCFG CMD(ADDEXITPGM X PATH('/bin/sh'))")).id).toBe('GBR0411');
  expect((await gb.refusal('APYCFG CMD(DLTOUTQ QPRINT)')).id).toBe('GBR4072');
});
