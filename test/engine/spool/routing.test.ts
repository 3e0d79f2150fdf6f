import { describe, expect, test } from 'vitest';
import { Commands } from '#engine/cl/commands.js';
import { Session } from '#engine/cl/session.js';
import { StreamFiles } from '#engine/files/stream-files.js';
import { openSite, pagesOfText } from '../../support/site.js';

const PRINTERS = ['PRT02', 'PRT03', 'PRT04', 'PRT06', 'PRT08', 'PRT1', 'PRT99'];

/** A site with the manual's printers, ANN, and the printer file REPORT. PRT01 is held, so that files stay. */
async function office(...setUp) {
  const gb = await openSite({ serve: true });
  const printers = PRINTERS.map((name) => `CRTDEVPRT ${name} URI('file:/${name}')`);
  const objects = ['HLDOUTQ PRT01', 'CRTOUTQ OUTQ1', 'CRTUSRPRF ANN', 'CRTUSRPRF USR', 'CRTPRTF REPORT'];
  for (const source of [...printers, ...objects, ...setUp]) await gb.cl(source);
  const permissions = { owner: 'ANN', publicAuthority: '*R', replace: false };
  await gb.site.use(StreamFiles).write('/in.txt', [Buffer.from(pagesOfText(3))], permissions);
  const files = () => gb.rows('WRKSPLF *ALL');
  const signOn = (address = '10.1.2.3') => {
    const session = new Session(gb.site, { user: 'ANN', via: 'ssh', isInteractive: true, address });
    const cl = async (source) => {
      const said = [];
      const context = {
        site: gb.site,
        session,
        signal: gb.site.stopping,
        say: (each) => said.push(each),
        progress() {},
      };
      await gb.site.use(Commands).run(source, context);
      return said;
    };
    const made = async (source) => {
      const count = (await files()).length;
      await cl(source);
      await expect.poll(files).toHaveLength(count + 1);
      return (await files()).at(-1);
    };
    const print = (file = 'REPORT') => made(`CPYF '/in.txt' ${file}`);
    return { session, cl, made, print, printInBatch: (more) => made(`SBMJOB CMD(CPYF '/in.txt' REPORT) ${more}`) };
  };
  return { ...gb, signOn };
}

describe("the routing examples of IBM's Basic Printing manual", () => {
  test('1: with every default, output reaches the system printer', async () => {
    const gb = await office();
    expect(await gb.signOn().print()).toMatchObject({
      outq: 'PRT01',
      user: 'ANN',
      job: expect.stringMatching(/ANN\/QPADEV$/),
    });
    await gb.cl('CHGSYSVAL QPRTDEV PRT02');
    expect((await gb.signOn().print()).outq).toBe('PRT02');
  });

  test("2: the printer file's queue wins over its printer and over the job", async () => {
    const gb = await office('CHGPRTF REPORT OUTQ(PRT04) DEV(PRT08)', 'CHGUSRPRF ANN OUTQ(OUTQ1)');
    expect((await gb.signOn().print()).outq).toBe('PRT04');
  });

  test("3: SPLFOWN(*CURGRPPRF) spools under the group's QPRTJOB, and by its attributes", async () => {
    const gb = await office('CRTUSRPRF GRP', 'CHGUSRPRF ANN GRPPRF(GRP)', 'CHGPRTF REPORT SPLFOWN(*CURGRPPRF)');
    const ann = gb.signOn();
    await ann.cl('CHGJOB OUTQ(OUTQ1)');
    expect(await ann.print()).toMatchObject({
      outq: 'PRT01',
      user: 'GRP',
      job: expect.stringMatching(/GRP\/QPRTJOB$/),
    });
  });

  test("4: SPLFOWN(*JOB) spools under the current job, to its job description's queue", async () => {
    const gb = await office('CHGJOBD QDFTJOBD OUTQ(PRT03)', 'CHGPRTF REPORT SPLFOWN(*JOB)');
    expect(await gb.signOn().print()).toMatchObject({ outq: 'PRT03', job: expect.stringMatching(/ANN\/QPADEV$/) });
  });

  // Spooling in another user's name stands in for the profile swap.
  test("5: output for another user goes by that user's QPRTJOB, not by the current job", async () => {
    const gb = await office('CRTJOBD OWN OUTQ(PRT04)', 'CHGUSRPRF QSECOFR JOBD(OWN)');
    const officer = gb.as('QSECOFR');
    expect(await officer.rows('DSPJOB')).toMatchObject([{ outq: '*LIBL/PRT04' }]);
    const file = await officer.submit('X\n', { prtf: 'REPORT', user: 'USR' });
    expect(file).toMatchObject({ outq: 'PRT01', user: 'USR', job: expect.stringMatching(/USR\/QPRTJOB$/) });
  });

  test("6: the job description's queue wins over the profile's", async () => {
    const gb = await office('CRTJOBD OWN OUTQ(PRT03)', 'CHGUSRPRF ANN JOBD(OWN) OUTQ(OUTQ1)');
    expect((await gb.signOn().print()).outq).toBe('PRT03');
  });

  test("7: with SPLFOWN(*CURUSRPRF), a user's group has no say", async () => {
    const gb = await office('CRTUSRPRF X OUTQ(OUTQ1)', 'CRTJOBD OWN OUTQ(PRT04)', 'CHGUSRPRF ANN JOBD(OWN) GRPPRF(X)');
    expect(await gb.signOn().print()).toMatchObject({ outq: 'PRT04', user: 'ANN' });
  });

  test("8: SPOOL(*NO) goes to the profile's printer, past its queue and the workstation", async () => {
    const workstation = 'CRTDEVDSP DSP01 RMTLOCNAME(*ANY) PRTDEV(PRT03)';
    const gb = await office('CHGPRTF REPORT SPOOL(*NO)', 'CHGUSRPRF ANN OUTQ(OUTQ1) PRTDEV(PRT02)', workstation);
    expect((await gb.signOn().print()).outq).toBe('PRT02');
  });

  test("9: SPOOL(*NO) goes to the workstation's printer, past its queue", async () => {
    const gb = await office(
      'CHGPRTF REPORT SPOOL(*NO)',
      "CRTDEVDSP DSP01 RMTLOCNAME('10.1.2.*') OUTQ(PRT02) PRTDEV(PRT03)",
    );
    expect(await gb.signOn().print()).toMatchObject({ outq: 'PRT03', job: expect.stringMatching(/ANN\/DSP01$/) });
    expect((await gb.signOn().print('QSYSPRT')).outq).toBe('PRT02');
    expect((await gb.signOn('10.9.9.9').print()).outq).toBe('PRT01');
  });

  test.each([
    [10, 'OUTQ(OUTQ1)', 'OUTQ(*CURRENT) PRTDEV(*CURRENT)', 'OUTQ1', 'PRT1'],
    [11, 'OUTQ(*WRKSTN)', 'OUTQ(*USRPRF) PRTDEV(PRT99)', 'PRT99', 'PRT99'],
    [12, 'OUTQ(*WRKSTN)', 'OUTQ(*USRPRF) PRTDEV(*WRKSTN)', 'PRT01', 'PRT01'],
  ])('%i: in batch, with %s in the profile and SBMJOB %s', async (_, profile, submitted, spooled, direct) => {
    const workstation = 'CRTDEVDSP DSP01 RMTLOCNAME(*ANY) OUTQ(OUTQ1) PRTDEV(PRT03)';
    const gb = await office(`CHGUSRPRF ANN ${profile} PRTDEV(PRT1)`, workstation);
    const ann = gb.signOn();
    expect((await ann.printInBatch(submitted)).outq).toBe(spooled);
    await gb.cl('CHGPRTF REPORT SPOOL(*NO)');
    expect((await ann.printInBatch(submitted)).outq).toBe(direct);
  });

  test('the two self-tests', async () => {
    const gb = await office('CHGJOBD QDFTJOBD OUTQ(PRT06) PRTDEV(PRT04)');
    expect((await gb.signOn().print()).outq).toBe('PRT06');
    await gb.cl('CHGPRTF REPORT SPOOL(*NO)');
    expect((await gb.signOn().print()).outq).toBe('PRT04');
  });
});

test('output for a queue or a printer that is missing goes to QPRINT, with a warning', async () => {
  const gb = await office('CRTPRTF NOQUEUE OUTQ(GONE)', 'CRTPRTF NOPRINTER DEV(GONE)');
  for (const name of ['NOQUEUE', 'NOPRINTER']) {
    expect((await gb.signOn().cl(`CPYF '/in.txt' ${name}`))[0]).toMatchObject({ id: 'GBR2320', kind: 'warning' });
  }
  expect(await gb.rows('WRKOUTQ QPRINT')).toHaveLength(2);
});

test("a file takes its printer file's attributes, and submit's flags win over them", async () => {
  const attributes = 'FORMTYPE(INVOICE) COPIES(2) HOLD(*YES) SAVE(*YES) OUTPTY(3) USRDTA(JUNE) EXPDATE(*DAYS) DAYS(5)';
  const gb = await office(`CHGPRTF REPORT OUTQ(OUTQ1) PAGESIZE(2) ${attributes}`);
  const expected = { file: 'REPORT', formType: 'INVOICE', copies: 2, status: 'HLD', save: true, priority: 3 };
  const file = await gb.submit('1\n2\n3\n', { prtf: 'report' });
  expect(file).toMatchObject({ ...expected, outq: 'OUTQ1', userData: 'JUNE', expiresOn: '2026-06-20', pages: 2 });
  expect(await gb.submit('1\n', { prtf: 'REPORT', outq: 'QPRINT2', usrdta: 'X' })).toMatchObject({
    outq: 'QPRINT2',
    userData: 'X',
  });
  await expect(gb.submit('1\n', { prtf: 'REPROT' })).rejects.toThrow('Did you mean REPORT?');
});

test("a plain submit waits on QPRINT, unless its owner's output is routed", async () => {
  const gb = await office('CHGUSRPRF ANN OUTQ(OUTQ1)');
  expect((await gb.submit()).outq).toBe('QPRINT');
  expect((await gb.submit('X\n', { user: 'ann' })).outq).toBe('OUTQ1');
  await gb.cl('CHGSYSVAL QPRTDEV PRT02');
  expect((await gb.submit()).outq).toBe('PRT02');
});

test('overrides: the outer wins, SECURE shields, *PRTF covers the rest, and no other job sees them', async () => {
  const gb = await office('CRTPRTF OTHER OUTQ(PRT08)');
  const ann = gb.signOn();
  await ann.cl('OVRPRTF REPORT OUTQ(PRT02) COPIES(2) SPLFNAME(MINE)');
  await ann.cl('OVRPRTF *PRTF OUTQ(PRT03) OVRSCOPE(*JOB)');
  expect(await ann.print()).toMatchObject({ outq: 'PRT03', copies: 2, file: 'MINE' });
  expect(await gb.signOn().print()).toMatchObject({ outq: 'PRT01', copies: 1 });
  await ann.cl('OVRPRTF REPORT OUTQ(PRT02) SECURE(*YES)');
  expect(await ann.print()).toMatchObject({ outq: 'PRT02', copies: 1, file: 'REPORT' });
  expect((await ann.print('OTHER')).outq).toBe('PRT03');
  await ann.cl('DLTOVR *ALL LVL(*JOB)');
  await ann.cl('OVRPRTF REPORT TOFILE(OTHER)');
  expect(await ann.print()).toMatchObject({ outq: 'PRT08', file: 'OTHER' });
  await ann.cl('DLTOVR REPORT');
  expect((await ann.print()).outq).toBe('PRT01');
  await expect(ann.cl('DLTOVR REPORT')).rejects.toThrow('No override of REPORT');
  await gb.cl('OVRPRTF REPORT HOLD(*YES) PAGERANGE(2)');
  expect(await gb.rows('DSPOVR')).toEqual([
    { file: 'REPORT', level: '*CALLLVL', keywords: 'HOLD(*YES) PAGERANGE(2 *END)' },
  ]);
});

test('the library list decides which queue a bare name is', async () => {
  const gb = await office('CRTLIB PAY', 'CRTOUTQ PAY/OUTQ1', 'CHGPRTF REPORT OUTQ(OUTQ1)');
  const ann = gb.signOn();
  expect((await ann.print()).outqLibrary).toBe('QGPL');
  await ann.cl('ADDLIBLE PAY');
  expect((await ann.print()).outqLibrary).toBe('PAY');
  expect((await ann.printInBatch('')).outqLibrary).toBe('PAY');
  await ann.cl('RMVLIBLE PAY');
  expect((await ann.print()).outqLibrary).toBe('QGPL');
  await gb.cl('CHGUSRPRF ANN CURLIB(PAY)');
  expect((await gb.signOn().print()).outqLibrary).toBe('PAY');
  expect((await gb.refusal("CHGSYSVAL QUSRLIBL 'QGPL NOSUCH'")).id).toBe('CPF2110');
});

test('routing gives no authority: not to a queue, a stream file or the setup', async () => {
  const gb = await office('CRTOUTQ SHUT AUT(*EXCLUDE)', 'CRTPRTF SHUT OUTQ(SHUT)');
  await gb.site.use(StreamFiles).write('/secret.txt', [Buffer.from('PAY')], { owner: 'USR', replace: false });
  const ann = gb.as('ANN');
  const refused = [
    "CPYF '/in.txt' SHUT",
    "CPYF '/secret.txt'",
    'CHGPRTF QSYSPRT OUTQ(OUTQ1)',
    'CHGPRTF REPORT COPIES(2)',
  ];
  for (const source of [
    ...refused,
    'CRTPRTF QUSRSYS/REPORT',
    'CHGJOBD QDFTJOBD OUTQ(OUTQ1)',
    'CHGSYSVAL QPRTDEV PRT02',
  ]) {
    expect((await ann.refusal(source)).text, source).toMatch(/^Not authorized/);
  }
  expect(await gb.rows('WRKSPLF *ALL')).toEqual([]);
});

test('SNDNETSPLF gives each user a copy in their QPRTJOB, or gives none', async () => {
  const gb = await office('CHGUSRPRF ANN OUTQ(OUTQ1)', "CHGUSRPRTI ANN 'DEPT 7'");
  const { id } = await gb.submit(pagesOfText(2), { name: 'MEMO' });
  expect((await gb.refusal(`SNDNETSPLF ID(${id}) TOUSRID((ANN) (NOBODY))`)).id).toBe('CPF2204');
  expect((await gb.refusal(`SNDNETSPLF ID(${id}) TOUSRID((ANN FARAWAY))`)).id).toBe('CPF8068');
  expect((await gb.as('USR').refusal(`SNDNETSPLF ID(${id}) TOUSRID(USR)`)).id).toBe('CPF3492');
  await gb.cl('SNDNETSPLF MEMO ((ANN GREENBAR))');
  const ann = gb.as('ANN');
  const [copy, ...others] = await ann.rows('WRKSPLF');
  expect([copy, others]).toMatchObject([{ outq: 'OUTQ1', pages: 2, job: expect.stringMatching(/ANN\/QPRTJOB$/) }, []]);
  expect(await ann.rows(`WRKSPLFA ID(${copy.id})`)).toMatchObject([{ userPrintInfo: 'DEPT 7' }]);
  expect(await ann.rows('DSPMSG')).toMatchObject([{ id: 'GBR2331' }]);
});

test("OUTPUT(*PRINT) spools any list, with the job's date and headings on every page", async () => {
  const gb = await office('CHGJOB DATE(123126)');
  await gb.cl('SLTCMD *ALL OUTPUT(*PRINT)');
  const [file] = await gb.rows('WRKSPLF');
  expect(file).toMatchObject({ file: 'QSYSPRT', userData: 'SLTCMD', jobDate: '2026-12-31', outq: 'PRT01' });
  const lines = await gb.rows(`DSPSPLF ID(${file.id})`);
  const onPage = (page, line) => lines.find((each) => each.page === page && each.line === line).text;
  expect(onPage(2, 1)).toMatch(/GREENBAR +2026-12-31 10:00:00 +Page 2$/);
  expect(onPage(2, 3)).toBe(onPage(1, 3));
  for (const { command } of await gb.rows('SLTCMD *ALL'))
    expect(lines.some(({ text }) => text.startsWith(command))).toBe(true);
  expect(await gb.signOn().made('DSPOUTQD QPRINT OUTPUT(*PRINT)')).toMatchObject({ pages: 1, jobDate: '2026-06-15' });
});

test("IBM's keywords that mean nothing here are accepted, and say so", async () => {
  const gb = await openSite();
  const { messages } = await gb.cl('CRTPRTF QGPL/OLD DEVTYPE(*SCS) CPI(15) PAGESIZE(66 198) MAXRCDS(*NOMAX)');
  const said = ['DEVTYPE', 'CPI', 'MAXRCDS'].map((keyword) => `${keyword} has no effect here.`);
  expect(messages.map(({ text }) => text)).toEqual([...said, 'Printer file OLD in QGPL created.']);
});
