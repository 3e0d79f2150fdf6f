import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { siteWithTape } from '../engine/backup/support.js';
import { streamFiles } from '../support/files.js';
import { programOn } from '../support/program.js';
import { openSite } from '../support/site.js';
import { RELEASES, SET_PASSWORD, SURFACE, unpacked } from './releases.js';
import { answersTo, digestsOf, sampleSite } from './sample-site.js';
import { parseSurface, removals, surfaceOf } from './surface.js';

// Some answers hold a time of day.
beforeEach(() => void vi.stubEnv('TZ', 'UTC'));

/** The tables, indexes and triggers, as SQLite describes them. */
function schemaOf({ site: { db } }) {
  return db.all("SELECT name, sql FROM sqlite_schema WHERE name NOT LIKE 'sqlite_%' ORDER BY name");
}

describe.each(readdirSync(RELEASES))('what %s stored', (version) => {
  const kept = (name) => join(RELEASES, version, name);
  const { answers, digests } = JSON.parse(gunzipSync(readFileSync(kept('expected.json.gz'))).toString());

  async function expectWhole(opened) {
    await opened.cl(`CHGVOL TAPE URI('${unpacked(kept('volume'))}')`);
    expect(await digestsOf(opened)).toEqual(digests);
    expect(await answersTo(opened, Object.keys(answers))).toMatchObject(answers);
    expect(streamFiles(opened.directory, '/notes')[0].bytes.toString()).toBe('A stream file\n');
    const [archived] = answers.DSPARCE;
    expect(JSON.stringify(await opened.rows(`DSPSPLF ID(${archived.id})`))).toContain('ARCHIVED');
    await opened.cl('RCTSPORQ');
    expect(opened.site.db.all('SELECT * FROM findings')).toEqual([]);
  }

  test.each(['plain', 'encrypted'])('its %s data directory opens whole', async (name) => {
    await expectWhole(await openSite({ directory: unpacked(kept(name)) }));
  });

  test('its tables come to be those of a new site, so no released migration was edited', async () => {
    expect(schemaOf(await openSite({ directory: unpacked(kept('plain')) }))).toEqual(schemaOf(await openSite()));
  });

  test('its save of the site restores whole', async () => {
    const fresh = await siteWithTape(unpacked(kept('volume')));
    await fresh.cl(`RSTSITE TAPE LABEL('site.zip') PASSWORD('${SET_PASSWORD}')`);
    await expectWhole(await fresh.reopen());
  });

  test('its save of an output queue restores on a site that has never seen it', async () => {
    const fresh = await siteWithTape(unpacked(kept('volume')));
    await fresh.cl('RSTOUTQ RSTNDX(I00001) DEV(TAPE) USEOLHF(*NO)');
    const { SLIPS: _onAnotherQueue, ...saved } = digests;
    expect(await digestsOf(fresh)).toEqual(saved);
  });
});

test('the program refuses a data directory of a newer release, and changes no byte of its database', async () => {
  const newer = await openSite();
  await newer.submit();
  newer.site.db.run("INSERT INTO schema_versions VALUES ('invented later', 1)");
  await newer.close();
  const stored = () => readFileSync(join(newer.directory, 'greenbar.db'));
  const before = stored();
  const { status, stderr } = await programOn(newer.directory).greenbar(['cl', 'WRKOUTQ']);
  expect([status, stderr]).toEqual([1, expect.stringContaining('GBR0011')]);
  expect(stored().equals(before)).toBe(true);
});

test('no command, keyword, special value, flag, JSON field or library export has gone', async () => {
  const promised = parseSurface(readFileSync(SURFACE, 'utf8').split('\n'));
  const present = parseSurface(await surfaceOf(await sampleSite()));
  expect(removals(promised, present)).toEqual([]);

  present.delete('command WRKOUTQ');
  present.get('json WRKSPLF').delete('pages');
  expect(removals(promised, present)).toEqual(['command WRKOUTQ', 'json WRKSPLF pages']);
});
