import { createHash } from 'node:crypto';
import { commandName } from '#engine/cl/definitions/definition.js';
import { Definitions } from '#engine/cl/definitions/definitions.js';
import { runScript } from '#engine/cl/script.js';
import { originalBytes } from '#engine/convert/documents.js';
import { siteWithTape } from '../engine/backup/support.js';
import { document, line, page } from '../support/afp.js';
import { everyKind, restOfTheKinds } from '../support/every-kind.js';
import { collect } from '../support/files.js';
import { ebcdic } from '../support/reading.js';
import { reportBytes } from '../support/report.mjs';
import { allFiles } from '../support/save-sets.js';
import { pagesOfText } from '../support/site.js';

/** A site with every kind of definition, and with files in every place where they are kept. */
export async function sampleSite() {
  const opened = await siteWithTape();
  const { site, session, all, submit, write } = opened;
  await runScript(everyKind(), { site, session, signal: site.stopping, say() {}, progress() {} }, async () => {});
  await all(...restOfTheKinds(site));

  await submit(pagesOfText(3), { name: 'SLIPS', user: 'ALICE', outq: 'PAYLIB/PAY', hold: true });
  await submit(Buffer.concat([...reportBytes(2, 'scs')]), { name: 'REGISTER', usrdta: 'Zürich' });
  await submit(document(page(line('Invoice 4711'))), { name: 'INVOICE', formtype: 'A4' });
  await submit(ebcdic('1Größe', 273), { name: 'HOST', from: 'fcfc', ccsid: 273, recordLength: 6 });
  const online = await submit('EVIDENCE\n', { name: 'ONLINE' });
  await all(`PUTOLE ID(${online.id})`, `HLDOLE ${online.id} REASON(AUDIT)`, `DLTSPLF ID(${online.id})`);
  await submit('ARCHIVED\n', { name: 'OLD', outq: 'DONE' });
  await all('ARCOUTQ OUTQ(DONE) DEV(TAPE) DLTSPLE(*YES)', 'CLRRPRBIN');
  await all(`DLTSPLF ID(${(await submit('IN THE BIN\n', { name: 'BINNED' })).id})`);
  await write('/notes/hello.txt', 'A stream file\n');

  await all("SNDCMNMSG b@example.com SUBJECT(Pay) MSG('Unsent')", "SNDMSG 'Hello' TOUSR(BOB)");
  await all('SAVOUTQ OUTQ(QPRINT) DEV(TAPE)');
  return opened;
}

/** Commands that show each thing that the site holds, and nothing that depends on the machine or the hour. */
export function questionsFor(opened) {
  const definitions = opened.site.use(Definitions);
  const displays = definitions.allKinds().flatMap((kind) => {
    const display = commandName(kind, 'display');
    if (!display) return [];
    return definitions.list(kind).map(({ library, name }) => `${display} ${library ? `${library}/` : ''}${name}`);
  });
  return [
    ...displays.filter((source) => !source.endsWith(' TAPE')),
    'WRKSPLF *ALL',
    ...allFiles(opened).flatMap(({ id }) => [`DSPSPLF ID(${id})`, `WRKSPLFA ID(${id})`]),
    ...['DSPOLE', 'WRKRPRBIN', 'DSPSNTML 1', 'WRKJOBSCDE', 'WRKRPYLE', 'WRKADRLE SALES', 'DSPMSG BOB'],
    ...['DSPOBJAUT PAYLIB/PAY *OUTQ', 'FNDSPLF EVIDENCE', 'DSPARCE'],
  ];
}

export async function answersTo(opened, questions) {
  const answers = {};
  for (const source of questions) answers[source] = await opened.rows(source);
  return JSON.parse(JSON.stringify(answers));
}

/** The SHA-256 of each queued file's original bytes, by its name. */
export async function digestsOf(opened) {
  const digests = {};
  for (const file of allFiles(opened)) {
    const bytes = Buffer.concat(await collect(originalBytes(opened.site, file)));
    digests[file.name] = createHash('sha256').update(bytes).digest('hex');
  }
  return digests;
}
