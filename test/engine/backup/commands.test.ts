import { existsSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Definitions } from '#engine/cl/definitions/definitions.js';
import { Secrets } from '#engine/security/secrets.js';
import { siteWithTape, stateOf, textOf } from './support.js';

const SLOW = 90_000;
const names = (rows) => rows.map(({ type, name }) => `${type} ${name}`);

test(
  'a library comes back from its changes with authority, order and bytes, or not at all',
  async () => {
    const { all, cl, rows, refusal, submit, site, tape } = await siteWithTape();
    await all('CRTLIB PAY', 'CRTUSRPRF ANN', 'CRTOUTQ PAY/SLIPS DSPDTA(*OWNER)', 'CRTOUTQ PAY/OLD');
    await all('GRTOBJAUT PAY/SLIPS *OUTQ ANN *CHANGE', 'HLDOUTQ PAY/SLIPS');
    const onSlips = { outq: 'PAY/SLIPS' };
    const [first, second, dropped] = [
      await submit('A\n', onSlips),
      await submit('B\n', onSlips),
      await submit('C\n', onSlips),
    ];
    expect((await refusal('SAVCHGOBJ *ALL PAY TAPE')).id).toBe('CPF3745');
    expect((await refusal('SAVLIB NOLIB TAPE')).id).toBe('CPF2110');
    await cl("SAVLIB PAY TAPE LABEL('full.zip')");
    await all(`DLTSPLF ID(${dropped.id})`, 'DLTOUTQ PAY/OLD', `CHGSPLFA ID(${second.id}) PRTSEQ(*NEXT)`);
    await submit('D\n', { ...onSlips, hold: true });
    const saved = await cl("SAVCHGOBJ *ALL PAY TAPE LABEL('changes.zip')");
    expect(saved.messages.at(-1).text).toBe('1 spooled file saved to changes.zip on TAPE.');
    const before = [
      await rows('WRKOUTQ PAY/SLIPS'),
      await rows('DSPOBJAUT PAY/SLIPS *OUTQ'),
      await rows('WRKOUTQ PAY/*ALL'),
    ];
    await all('CLROUTQ PAY/SLIPS', 'CLRRPRBIN', 'DLTOUTQ PAY/SLIPS');

    const whole = readFileSync(join(tape, 'full.zip'));
    const flipped = Buffer.from(whole);
    flipped[dataOffset(whole)] ^= 1;
    const untouched = stateOf(site);
    writeFileSync(join(tape, 'full.zip'), flipped);
    expect((await refusal('RSTOBJ *ALL PAY TAPE')).text).toMatch(/full.zip on TAPE is damaged/);
    truncateSync(join(tape, 'full.zip'), whole.length - 200);
    expect((await refusal('CHKBKU TAPE')).text).toMatch(/damaged/);
    expect(stateOf(site)).toEqual(untouched);
    writeFileSync(join(tape, 'full.zip'), whole);

    await cl('RSTOBJ *ALL PAY TAPE');
    expect([
      await rows('WRKOUTQ PAY/SLIPS'),
      await rows('DSPOBJAUT PAY/SLIPS *OUTQ'),
      await rows('WRKOUTQ PAY/*ALL'),
    ]).toEqual(before);
    expect(textOf(site, first.id)).toBe('A\n');

    const contents = await rows("DSPBKU TAPE LABEL('full.zip')");
    expect(names(contents).slice(0, 3)).toEqual(['*OUTQ OLD', '*OUTQ SLIPS', '*LIB PAY']);
    await cl(contents.at(-1).restore);
    expect(textOf(site, dropped.id)).toBe('C\n');
    expect((await refusal("DLTBKU TAPE LABEL('full.zip')")).text).toMatch(/needs|built on|later/);
  },
  SLOW,
);

/** Of the first byte of the first spooled file in a ZIP. */
function dataOffset(zip) {
  const name = zip.indexOf('spooled-files/');
  return name + zip.readUInt16LE(name - 4) + zip.readUInt16LE(name - 2) + 1;
}

test(
  'the IFS, NET and CLD forms remember their passwords, and no log does',
  async () => {
    const { all, cl, rows, refusal, site, tape, ifs, directory, write } = await siteWithTape();
    await all('BRBSETUP SYSNAME(LEEDS) DFTENCRPWD(usual-secret)', 'CRTRSS FAR VOL(TAPE)', 'CRTBKUSPC NIGHT RSS(FAR)');
    await all('CRTUSRPRF ANN', 'CRTFTPHOST H ADDRESS(h) PASSWORD(host-secret)', 'CHGSYSVAL QPRTTXT HELLO');
    await all(
      'ADDJOBSCDE NIGHTLY CMD(SAVSITE TAPE PASSWORD(job-secret)) FRQ(*WEEKLY) SCDDAY(*ALL) SCDDATE(*NONE) SCDTIME(0200)',
    );
    await write('/out/a.txt', 'one', 'ANN');
    await write('/out/b.tmp', 'temporary');
    const changed = statSync(ifs('out/a.txt')).mtimeMs;
    await cl("SAVIFS '/files.zip' DISKENCR(own-secret) ADDLPARMS('OBJ((''/out'') (''/out/*.tmp'' *OMIT))')");
    expect((await refusal("SAVIFS '/files.zip'")).text).toMatch(/exists already/);
    await all("SAVSYINNET FAR 'D:\\saves\\system.zip'", 'SAVLIBCLD QGPL NIGHT');
    expect(readdirSync(join(tape, 'cloud/LEEDS/NIGHT'))).toHaveLength(1);
    expect(await rows('WRKCLDBAK')).toMatchObject([{ holds: 'Library QGPL', isEncrypted: true }]);

    await write('/out/a.txt', 'two');
    expect((await refusal("RSTIFS '/files.zip' DISKENCR(wrong-secret)")).id).toBe('GBR3315');
    await cl("RSTIFS '/files.zip'");
    expect(await rows("WRKLNK '/out/a.txt'")).toMatchObject([{ owner: 'ANN' }]);
    expect(readFileSync(ifs('out/a.txt'), 'utf8')).toBe('one');
    expect(statSync(ifs('out/a.txt')).mtimeMs).toBeCloseTo(changed, 0);
    await cl("RSTIFS '/files.zip' OBJ(('/out/*' *INCLUDE '/again'))");
    expect(readdirSync(ifs('again'))).toEqual(['a.txt']);
    expect((await cl('RSTOBJCLD QPRINT2 QGPL NIGHT JOBD(QGPL/QDFTJOBD)')).messages[0].text).toMatch(/submitted/);

    const other = await siteWithTape(tape);
    await other.all('CRTRSS FAR VOL(TAPE)', "RSTSYINNET FAR 'D/saves/system.zip' DISKENCR(usual-secret)");
    const definitions = other.site.use(Definitions);
    const { PASSWORD } = definitions.require(definitions.kindOf('*FTPHOST'), 'H').attributes;
    expect(other.site.use(Secrets).open(PASSWORD)).toBe('host-secret');
    expect(await other.rows('WRKJOBSCDE')).toEqual(await rows('WRKJOBSCDE'));
    expect(await other.rows('DSPSYSVAL QPRTTXT')).toEqual(await rows('DSPSYSVAL QPRTTXT'));

    site.db.emptyLog();
    expect(readFileSync(join(directory, 'greenbar.db'), 'latin1')).not.toMatch(/(usual|own|wrong|host|job)-secret/i);
  },
  SLOW,
);

test(
  'PKZIP adds saves to an archive, all or none, and PKUNZIP restores from one',
  async () => {
    const { all, cl, rows, refusal, submit, ifs, write } = await siteWithTape();
    await all('CRTLIB DED', 'CRTOUTQ DED/Q1', 'CRTOUTQ DED/Q2');
    await submit('A\n', { outq: 'DED/Q1' });
    await write('/in/a.txt', 'one');
    const key = "PASSWORD('bills00000')";
    expect((await refusal(`PKZIP '/x.zip' ('-SAVLIB LIB(DED) DEV(A)' '-SAVLIB LIB(NOLIB) DEV(B)') ${key}`)).id).toBe(
      'CPF2110',
    );
    expect((await refusal(`PKZIP '/x.zip' '/in' ${key} VPASSWORD(other)`)).id).toBe('GBR3874');
    expect(existsSync(ifs('x.zip'))).toBe(false);
    await cl(`PKZIP '/x.zip' FILES('-SAVLIB LIB(DED) DEV(DEDSAV) OUTPUT(*OUTFILE) OUTFILE(A/LIST)' '/in/*') ${key}`);
    expect(readFileSync(ifs('x.zip'), 'latin1')).toContain('listings/A/LIST.csv');
    await all('CLROUTQ DED/Q1', "RMVLNK '/in/a.txt'");
    expect((await refusal("PKZIP '/x.zip' '-SAVOBJ Q2 DED MORE' PASSWORD(other)")).id).toBe('GBR3315');
    await cl(`PKZIP '/x.zip' '-SAVOBJ Q2 DED MORE' ${key}`);
    expect(await rows(`PKUNZIP '/x.zip' ${key}`)).toMatchObject([
      { name: 'SAVLIB01_DEDSAV', objects: 3, files: 1 },
      { name: 'FILES02', objects: 0, files: 1 },
      { name: 'SAVOBJ03_MORE', objects: 1, files: 0 },
    ]);
    await cl(`PKUNZIP '/x.zip' TYPE(*TEST) ${key}`);

    const extract = `PKUNZIP '/x.zip' TYPE(*EXTRACT) ${key}`;
    expect((await refusal(`${extract} RSTIPSRA(RSTLIB SAVLIB(DED) DEV(X))`)).id).toBe('GBR3877');
    await cl(`${extract} FILES('SAVLIB01_DEDSAV') RSTIPSRA(RSTLIB SAVLIB(DED) DEV(RSTDED) RSTLIB(DEDNEW))`);
    expect(await rows('WRKOUTQ DEDNEW/Q1')).toHaveLength(1);
    await cl(`${extract} EXDIR('/back')`);
    expect(readFileSync(ifs('back/in/a.txt'), 'utf8')).toBe('one');
  },
  SLOW,
);
