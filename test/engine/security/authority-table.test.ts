import { expect, test } from 'vitest';
import { identityOf } from '#engine/security/authority.js';
import { guardOf, permits } from '#engine/spool/queue-authority.js';
import { Queues } from '#engine/spool/queues.js';
import { openSite } from '../../support/site.js';

// Each row is someone who does not own the file, on a queue with AUT(*EXCLUDE). Each cell says what they may do:
// p put files on the queue, c control its files, r read and move them. The columns are DSPDTA *NO, *YES and *OWNER,
// for OPRCTL(*YES) AUTCHK(*OWNER), OPRCTL(*YES) AUTCHK(*DTAAUT), OPRCTL(*NO) AUTCHK(*OWNER), OPRCTL(*NO) AUTCHK(*DTAAUT).
const TABLE = `
  STRANGER   ---  ---  ---    ---  ---  ---    ---  ---  ---    ---  ---  ---
  USER       p--  p-r  p--    p--  p-r  p--    p--  p-r  p--    p--  p-r  p--
  READADD    p--  p-r  p--    p--  p-r  p--    p--  p-r  p--    p--  p-r  p--
  READADDDLT p--  p-r  p--    pcr  pcr  pc-    p--  p-r  p--    pcr  pcr  pc-
  CHANGER    p--  p-r  p--    pcr  pcr  pc-    p--  p-r  p--    pcr  pcr  pc-
  INCHANGERS p--  p-r  p--    pcr  pcr  pc-    p--  p-r  p--    pcr  pcr  pc-
  OUTCAST    ---  ---  ---    ---  ---  ---    ---  ---  ---    ---  ---  ---
  ALLOBJ     p--  p-r  p--    pcr  pcr  pc-    p--  p-r  p--    pcr  pcr  pc-
  OWNERS     pcr  pcr  pc-    pcr  pcr  pc-    pcr  pcr  pc-    pcr  pcr  pc-
  INOWNERS   pcr  pcr  pc-    pcr  pcr  pc-    pcr  pcr  pc-    pcr  pcr  pc-
  JOBCTL     pcr  pcr  pc-    pcr  pcr  pc-    ---  ---  ---    ---  ---  ---
  HELPER     pcr  pcr  pc-    pcr  pcr  pc-    ---  ---  ---    ---  ---  ---
  SPLCTL     pcr  pcr  pcr    pcr  pcr  pcr    pcr  pcr  pcr    pcr  pcr  pcr
  NOLIBRARY  ---  ---  ---    ---  ---  ---    ---  ---  ---    ---  ---  ---`;

const ROWS = TABLE.trim()
  .split('\n')
  .map((line) => line.trim().split(/ +/));
const QUEUES = ['*YES', '*NO'].flatMap((oprctl) =>
  ['*OWNER', '*DTAAUT'].flatMap((autchk) =>
    ['*NO', '*YES', '*OWNER'].map((dspdta) => `OPRCTL(${oprctl}) AUTCHK(${autchk}) DSPDTA(${dspdta})`),
  ),
);

const SETUP = `
  CRTLIB PAY; CRTOUTQ PAY/Q AUT(*EXCLUDE)
  CRTUSRPRF ALICE; CRTUSRPRF STRANGER; CRTUSRPRF USER; CRTUSRPRF READADD; CRTUSRPRF READADDDLT; CRTUSRPRF CHANGER
  CRTUSRPRF INCHANGERS GRPPRF(CHANGER); CRTUSRPRF OUTCAST GRPPRF(CHANGER); CRTUSRPRF ALLOBJ SPCAUT(*ALLOBJ)
  CRTUSRPRF OWNERS; CRTUSRPRF INOWNERS SUPGRPPRF(OWNERS); CRTUSRPRF JOBCTL SPCAUT(*JOBCTL)
  CRTUSRPRF HELPER GRPPRF(QHLPDSK); CRTUSRPRF SPLCTL SPCAUT(*SPLCTL); CRTUSRPRF NOLIBRARY SPCAUT(*SPLCTL *JOBCTL)
  CHGOBJOWN PAY/Q *OUTQ OWNERS; GRTOBJAUT PAY/Q *OUTQ USER *USE; GRTOBJAUT PAY/Q *OUTQ CHANGER *CHANGE
  GRTOBJAUT PAY/Q *OUTQ READADD (*READ *ADD); GRTOBJAUT PAY/Q *OUTQ READADDDLT (*READ *ADD *DLT)
  GRTOBJAUT PAY/Q *OUTQ OUTCAST *EXCLUDE; GRTOBJAUT PAY *LIB NOLIBRARY *EXCLUDE`;

async function payrollSite() {
  const opened = await openSite();
  for (const source of SETUP.trim().split(/[;\n]/)) await opened.cl(source);
  return opened;
}

/** Whether it was allowed. Any failure but a refusal fails the test. */
const allowed = (attempt) =>
  attempt.then(
    () => true,
    (error) => (['CPF3492', 'CPF2207'].includes(error.escape?.id) ? false : Promise.reject(error)),
  );

test.each(QUEUES.map((attributes, index) => [attributes, index]))(
  'every command obeys %s',
  async (attributes, index) => {
    const { cl, as, submit } = await payrollSite();
    await cl(`CHGOUTQ PAY/Q ${attributes}`);
    for (const [user, ...cells] of [...ROWS, ['ALICE']]) {
      const { id } = await submit(`SALARY${user}X\n`, { outq: 'PAY/Q', user: 'ALICE', name: 'PAYSLIP' });
      const session = as(user);
      const may = (source) => allowed(session.cl(source));
      const lists = async (source) => (await session.rows(source)).some((row) => row.id === id);
      const did = {
        submit: await allowed(session.submit('X', { outq: 'PAY/Q' })),
        list: await lists('WRKSPLF *ALL'),
        attributes: await may(`WRKSPLFA ID(${id})`),
        why: await may(`WHYSPLF ID(${id})`),
        trail: await may(`DSPSPLTRL ID(${id})`),
        findName: await lists('FNDSPLF PAYSLIP SEARCH(*ATTR)'),
        findText: await lists(`FNDSPLF SALARY${user}X`),
        display: await may(`DSPSPLF ID(${id})`),
        reprint: await may(`RPRSPLF ID(${id}) OUTQ(QPRINT)`),
        hold: await may(`HLDSPLF ID(${id})`),
        change: await may(`CHGSPLFA ID(${id}) COPIES(2)`),
        holdQueue: (await may('HLDOUTQ PAY/Q')) && (await may('RLSOUTQ PAY/Q')),
        move: await may(`CHGSPLFA ID(${id}) OUTQ(QPRINT)`),
      };
      await cl(`CHGSPLFA ID(${id}) OUTQ(PAY/Q)`);
      const remove = await may(`DLTSPLF ID(${id})`);
      if (!remove) await cl(`DLTSPLF ID(${id})`);
      const inBin = { binList: await lists('WRKRPRBIN'), binDisplay: await may(`DSPSPLF ID(${id})`) };

      // The file's owner may do anything with the file, and has no authority to this queue.
      const isOwner = user === 'ALICE';
      const [put, control, read] = [...(isOwner ? '-cr' : cells[index])].map((letter) => letter !== '-');
      const see = control || read;
      expect({ user, ...did, remove, ...inBin }).toEqual({
        ...{ user, submit: put, holdQueue: control && !isOwner },
        ...{ list: see, attributes: see, why: see, trail: see, findName: see, binList: see },
        ...{ findText: read, display: read, reprint: read, move: read, binDisplay: read },
        ...{ hold: control, change: control, remove: control },
      });
    }
  },
);

test.each([
  ['*USE', 'USER'],
  ['*CHANGE', 'CHANGER'],
  ['*ALL', 'CHANGER'],
])('with AUT(%s) a stranger is as %s, and an excluded user stays out', async (level, like) => {
  const { site, cl } = await payrollSite();
  for (const [index, attributes] of QUEUES.entries()) {
    await cl(`CHGOUTQ PAY/Q ${attributes} AUT(${level})`);
    const guard = guardOf(site, site.use(Queues).require({ library: 'PAY', name: 'Q' }));
    const cell = (user) =>
      ['put', 'control', 'read']
        .map((use) => (permits(identityOf({ site, user }), guard, use) ? use[0] : '-'))
        .join('');
    expect([attributes, cell('STRANGER'), cell('OUTCAST')]).toEqual([
      attributes,
      ROWS.find(([user]) => user === like)[index + 1],
      '---',
    ]);
  }
});
