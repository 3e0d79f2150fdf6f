// A site where ALICE has a payslip in every place that a file can be in.

import { cpSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { Indexer } from '#engine/archive/search/indexer.js';
import { temporaryFolder } from '../support/files.js';
import { lpdServer } from '../support/lpd-server.js';
import { mailServerFor } from '../support/mail.js';
import { openSite } from '../support/site.js';
import { zos } from '../support/zos.js';

/** Is on each page, and in no command. */
export const SECRET = 'ZEBRA4711';
/** Is among the attributes, which operators may see and other users may not. */
export const MARK = 'MARK4711';
/** Finds that, and the payslips' names. */
export const MARKS = /MARK4711|Z9[A-Z]+/g;
/** Is on each page too, for searches. */
export const WORD = 'NETPAY';
export const QUEUE = 'PAYLIB/PAYROLL';
export const STREAM_FILE = '/home/ALICE/slip.txt';

const LINES = [1, 2, 3].map((week) => `${week}      ${SECRET}   ${week}00.00\n`).join('');
export const PAYSLIP = `${WORD} STAFF: ${SECRET}\n\nWeek   Code        Amount\n----   ---------   ------\n${LINES}`;

const SET_UP = `
  CRTUSRPRF ALICE
  CRTUSRPRF BOB
  CRTUSRPRF HELEN GRPPRF(QHLPDSK)
  CRTUSRPRF OLGA USRCLS(*SYSOPR)
  CRTLIB PAYLIB
  CRTOUTQ ${QUEUE} DSPDTA(*OWNER)
  CRTLIB OPENLIB
  CRTOUTQ OPENLIB/PAYROLL DSPDTA(*YES)
  CRTOUTQ OPEN DSPDTA(*YES)
  CRTDEVPRT OPENPRT URI('file:/open')
  CRTRSS FAR VOL(TAPE)
  CRTBKUSPC NIGHT RSS(FAR)
  CRTMEDPCY USUAL VOL(TAPE) RETAIN(ND 35)
  CRTLBRM PAY OBJ((PAYLIB *ALL *OUTQ))
  CRTCTLGBRM NIGHTLY MEDPCY(USUAL)
  CRTARCPCY OLD FROM(*OUTQ) TOVOL(TAPE) STATUS(*HLD)
  BRBSETUP DFTENCRPWD(usual)`;

/** Each outsider has objects of their own, so that none is refused for using someone else's. */
const toolsOf = (user) => `
  CRTRULGRP ${user}
  CRTBSTSPEC ${user} AFTER('STAFF:') OUTQ(OPEN)
  CRTBDL ${user} OUTQ(OPEN)
  CRTADRL ${user}
  CRTSRCHSPEC ${user}`;

/** It follows the four archives and saves. */
export const BRMS_SET = 5;
const BACKUPS = `
  STRBKUBRM NIGHTLY
  SAVSITE DEV(TAPE) LABEL('site.zip')
  SAVSITE DEV(*SAVF) SAVF(SITE)
  SAVSITE DEV('/site.zip')
  SAVLIBCLD PAYLIB NIGHT
  SAVCLD NIGHT
  PKZIP ARCHIVE('/pk.zip') FILES('-SAVLIB LIB(PAYLIB) DEV(PAY)')`;

/** By place: what takes a file there from its queue. */
const PLACES = {
  archived: () => `ARCOUTQ ${QUEUE} DEV(TAPE) DLTSPLE(*YES) ARCPRD(ND) ARCVAL(1)`,
  optical: () => `OPTOUTQ ${QUEUE} VOL(TAPE) DLTSPLE(*YES) ARCPRD(ND) ARCVAL(1)`,
  arcfile: () => `ARCOUTQ ${QUEUE} DEV(*ARCFILE) ARCFILE(QGPL/PAY) DLTSPLE(*YES)`,
  saved: (id) => `SAVOUTQ ${QUEUE} DEV(TAPE) DLTSPLF(*YES)\nCLRRPRBIN ID(${id})`,
  backup: (id) => `
    CPYSPLF ID(${id}) TOSTMF('${STREAM_FILE}')
    CPYSPLF ID(${id}) TOSTMF('/home/ALICE/${MARK}.txt')
    CHGOWN '${STREAM_FILE}' ALICE
    CHGOWN '/home/ALICE/${MARK}.txt' ALICE
    ${BACKUPS}
    DLTSPLF ID(${id})
    CLRRPRBIN ID(${id})`,
  online: (id) => `PUTOLE ID(${id}) ONLINE(ND 1) IDXFLD((STAFF '{AFTER,''STAFF:''}')) DLTSPLE(*YES)`,
  binned: (id) => `DLTSPLF ID(${id})`,
  held: (id) => `HLDSPLF ID(${id})\nCHGSPLFA ID(${id}) EXPDATE('2026-06-16')`,
  queued: () => '',
};

async function runAll({ cl }, script) {
  for (const line of script.split('\n')) if (line.trim()) await cl(line.trim());
}

/** `fresh` opens it anew, as it was when it had been set up. Its writers and other background work do not run. */
export async function payroll() {
  const [root, template] = [temporaryFolder(), temporaryFolder()];
  const directory = join(root, 'data');
  let opened = await openSite({ directory });
  const peers = { lpd: await lpdServer(), ftp: await zos(), mail: await mailServerFor(opened) };
  for (const volume of ['TAPE', 'TAPE2']) {
    mkdirSync(join(root, volume));
    await opened.cl(`CRTVOL ${volume} URI('${join(root, volume)}') AUT(*USE)`);
  }
  await runAll(opened, `${SET_UP}\n${peers.mail.setUp}`);
  await opened.cl(`CRTFTPHOST MVS ADDRESS('127.0.0.1') PORT(${peers.ftp.port})`);
  for (const user of ['BOB', 'HELEN', 'OLGA', 'QSECOFR']) await runAll(opened.as(user), toolsOf(user));
  const files = {};
  for (const [place, commands] of Object.entries(PLACES)) {
    files[place] = await opened.submit(PAYSLIP, {
      outq: QUEUE,
      user: 'ALICE',
      name: `Z9${place.toUpperCase()}`,
      usrdta: MARK,
    });
    await runAll(opened, commands(files[place].id));
  }
  const ownFiles = {};
  for (const user of ['BOB', 'HELEN', 'OLGA']) ownFiles[user] = await opened.as(user).submit('MINE\n');
  const mail = `EMLSPLE ID(${files.queued.id}) TO('alice@example.com') SUBJECT('${MARK}') PARTTYPE(*INLUNF) KEEP(ND 1)`;
  await opened.as('ALICE').cl(mail);
  opened.engine.serve();
  await expect.poll(() => opened.rows('WRKSNTML STATUS(*SENT)')).toHaveLength(1);
  await opened.site.use(Indexer).catchUp(opened.site.stopping);
  await opened.close();
  cpSync(root, template, { recursive: true });
  // The periods have ended, so that the purges have something to take.
  const { clock } = opened;
  clock.advance(2.5 * 86_400_000);
  const fresh = async () => {
    await opened.close();
    rmSync(root, { recursive: true });
    cpSync(template, root, { recursive: true });
    opened = await openSite({ directory, clock });
    // Nothing here is killed, and thousands of syncs would be most of the time.
    opened.site.db.script('PRAGMA synchronous = OFF');
    return opened;
  };
  return { files, ownFiles, peers, fresh };
}
