import { expect, test } from 'vitest';
import { Indexer } from '#engine/archive/search/indexer.js';
import { quote } from '#engine/cl/syntax.js';
import { listenForIpp } from '#engine/intake/ipp/server.js';
import { listenForLpd } from '#engine/intake/lpd/server.js';
import { sendProgramMail } from '#engine/mail/program-mail.js';
import { render } from '#engine/render/renderers.js';
import { delimited } from '#engine/render/tables/formats/delimited.js';
import { xml } from '#engine/render/tables/formats/xml.js';
import { Scratch } from '#engine/render/tables/spill.js';
import { TableBuilder } from '#engine/render/tables/table.js';
import { sendByLpr } from '#engine/writers/remote/lpr-client.js';
import * as afp from '../support/afp.js';
import { reportPage } from '../support/drawn-page.js';
import { collect } from '../support/files.js';
import { lpdServer } from '../support/lpd-server.js';
import { siteWithMail } from '../support/mail.js';
import { siteWithPrinter } from '../support/printing.js';
import { rawPrinter } from '../support/raw-printer.js';
import { openSite } from '../support/site.js';
import { allFiles, askIpp, askLpd, listening, sendByLpd } from '../support/ways-in.js';
import { IS_FULL } from './depth.js';
import { connectOnlyToOwnServers } from './own-peers.js';
import { displaysOf, keywordsWith, printedBy } from './requests.js';
import { sourceOf } from './samples.js';

/** It would set a terminal's title, clear its screen with a C1 control, and turn the line round. */
const ESCAPES = 'A\x1b]0;x\x07B\u009b2JC\x7f\u202eD';
const CONTROL = /[^\P{Cc}\n\f]|\u202e/u;
const UEL = '\x1b%-12345X';

test('no list, display, message or lpq gives a terminal a control, as text or as JSON', async () => {
  connectOnlyToOwnServers();
  const opened = await openSite();
  const { site, cl, submit } = opened;
  const [lpd, ipp] = [await listening(listenForLpd, site), await listening(listenForIpp, site)];
  const page = `REPORT ${ESCAPES}\n`;
  await sendByLpd(
    lpd.port,
    'QPRINT',
    [...'HPJN'].map((letter) => letter + ESCAPES),
    page,
  );
  await sendByLpd(lpd.port, ESCAPES, []);
  await askIpp(ipp.port, 'Print-Job', { user: ESCAPES, 'job-name': ESCAPES, data: page });
  await submit(`<html><pre>REPORT &#27;[2J &#155;2J &#x202e; ${ESCAPES}</pre></html>`, { from: 'html' });
  await submit(Buffer.of(0xd9, 0x27, 0x3b, 0x2f, 0x07, 0x35, 2, 0x1b, 0x9b, 0xc1, 0x15), { from: 'scs' });
  await submit(afp.document(afp.page(afp.text(afp.bytes('2bd3 07da d9273b2f07')))), { from: 'afp' });
  for (const source of [`SNDMSG '${ESCAPES}' QSYSOPR`, "SNDMSG 'A\u202eB' QSYSOPR", `SBMJOB CMD('SNDMSG ${ESCAPES}')`])
    await cl(source).catch(() => {});
  const ids = allFiles(site).map(({ id }) => id);
  expect(ids).toHaveLength(5);

  const sources = displaysOf(opened).flatMap((command) =>
    command.params.ID ? ids.map((ID) => sourceOf(command, { ID }, lpd.port)) : [sourceOf(command, {}, lpd.port)],
  );
  sources.push('WRKSPLF *ALL', 'FNDSPLF REPORT', 'DSPMSG QSYSOPR', ESCAPES, `WRKOUTQ '${ESCAPES}'`);
  for (const source of sources) {
    for (const json of [false, true])
      expect.soft(await printedBy(opened, source, { json }), source).not.toMatch(CONTROL);
  }
  for (const question of ['\x03QPRINT', '\x04QPRINT', `\x03${ESCAPES}`, `\x05QPRINT ${ESCAPES} 99`])
    expect.soft(await askLpd(lpd.port, question), question).not.toMatch(CONTROL);
});

test.each(['*TEXT', '*PCL', '*PS', '*PDF'])('neither a title nor a page adds a PJL command to %s', async (language) => {
  const hostile = `x"${UEL}@PJL SET COPIES=9`;
  let heard = '';
  const printer = await rawPrinter({
    onConnection: (socket) =>
      socket.on('data', (bytes) => {
        heard += bytes.toString('latin1');
      }),
  });
  const { site, until } = await siteWithPrinter(`URI('${printer.uri}') PDL(${language}) SYSDRVPGM(*HPPJLDRV)`);
  const { port } = await listening(listenForLpd, site);
  await sendByLpd(port, 'P1', [`P${hostile}`, `N${hostile}`], `REPORT\nOF PAY\n${hostile}\n`);
  await until(() => heard.includes('@PJL EOJ'));
  const commands = heard.split(UEL).flatMap((section) => /^(@PJL.*\r\n)*/.exec(section)[0].split('\r\n'));
  expect(commands.filter((line) => line.includes('NAME'))).toEqual([
    expect.stringMatching(/^@PJL JOB NAME="[^"]+ #1"$/),
    expect.stringMatching(/^@PJL EOJ NAME="[^"]+ #1"$/),
  ]);
  expect(commands.join()).not.toContain('COPIES=9');
  expect(heard).not.toContain(`${UEL}@PJL SET COPIES=9`);
});

test('a title and a backslash stay inside their PostScript strings', async () => {
  const pieces = await collect(render('ps', [reportPage('a\\) quit (')], { title: 'T)\nquit\n(', warn() {} }));
  const outsideStrings = Buffer.concat(pieces)
    .toString('latin1')
    .replace(/\((\\.|[^\\()\n])*\)/g, '');
  expect(Buffer.concat(pieces).toString().match(/quit/g)).toHaveLength(2);
  expect(outsideStrings).not.toContain('quit');
});

test('no value starts a line of an LPD control file', async () => {
  const [{ site }, server] = [await openSite(), await lpdServer()];
  const text = 'a\nUpasswd\r\0';
  const job = { host: '127.0.0.1', port: server.port, queue: 'RAW\n', user: text, title: text, options: [`X${text}`] };
  const rest = { banner: true, copies: 1, copiesAs: 'lines', bytes: () => [Buffer.from('X')], signal: site.stopping };
  expect(await sendByLpr(site, { ...job, ...rest })).toEqual({ kind: 'accepted' });
  const [{ queue, control }] = server.jobs;
  expect([queue, control.map((line) => line[0]).join('')]).toEqual(['RAW', 'HPJCLXlUN']);
  expect(control.join()).not.toMatch(/\p{Cc}/u);
});

test('no subject, name or file name adds a mail header or a recipient', async () => {
  const { site, session, server, cl, submit } = await siteWithMail();
  const text = 'a\r\nBcc: eve@example.com\r\nX-Evil: 1';
  const mail = {
    to: ['jo@example.com'],
    cc: [],
    bcc: [],
    subject: text,
    attachments: [{ name: text, base64: 'QQ==' }],
  };
  const send = (changes) => sendProgramMail(session, { ...mail, ...changes }, site.stopping, () => {});
  await send({ text: 'a\r\n.\r\nRCPT TO:<eve@example.com>\r\n' });
  for (const changes of [{ to: [`jo@example.com${text}`] }, { from: `jo@example.com${text}` }])
    await expect(send(changes)).rejects.toHaveProperty('escape');
  const name = '" <eve@example.com>, "';
  await cl(`SNDCMNMSG TO(('jo@example.com' '${name}')) SUBJECT('Pay') MSG('Pay')`);
  const { id } = await submit('KEY: x\u0085X-Evil: 1\u2028Bcc: eve@example.com\n');
  await cl(`EMLSPLE ID(${id}) TO('jo@example.com') SUBJECT('{AFTER,KEY:}')`);
  for (const message of await server.received(3)) {
    expect(message.envelope).toEqual(['jo@example.com']);
    expect(message.to.value.map(({ address }) => address)).toEqual(['jo@example.com']);
    const headers = [message, ...message.attachments].flatMap((part) => [...part.headers.keys()]);
    expect(headers.filter((header) => ['bcc', 'x-evil'].includes(header))).toEqual([]);
  }
});

function tableOf(heading, texts) {
  const builder = new TableBuilder('Detail', [{ heading }], new Scratch());
  for (const text of texts) builder.add([text]);
  return builder.finish({}, () => {});
}

test.each([',', '\t'])('no heading or cell is a formula, or a second cell, between %j', (separator) => {
  const table = tableOf('=A1', ['=1+1', '+A1', '-A1', '@SUM(A1)', ' =1', `a${separator}=1`, '"=1']);
  expect([...delimited(table, separator)].join('').split('\n')).toEqual([
    ...["'=A1", "'=1+1", "'+A1", "'-A1", "'@SUM(A1)", expect.stringMatching(/^' ?=1$/)],
    ...[`"a${separator}=1"`, '"""=1"', ''],
  ]);
});

test('no title, heading or cell is markup in XML', () => {
  const text = '"><a b="&x;\x01]]>';
  const inXml = '&quot;&gt;&lt;a b=&quot;&amp;x;\ufffd]]&gt;';
  const written = [...xml(tableOf(text, [text]), { title: text })].join('').replace(/>\s+</g, '><');
  expect(written).toContain(`<document title="${inXml}"><row><abx>${inXml}</abx></row></document>`);
});

test('what is typed into a search or a list is never SQL, an index query or a pattern', async () => {
  connectOnlyToOwnServers();
  const opened = await openSite();
  const { id } = await opened.submit('alpha beta\n', { outq: 'QPRINT', usrdta: 'GAMMA' });
  await opened.cl(`PUTOLE ID(${id})`);
  await opened.site.use(Indexer).catchUp(opened.site.stopping);
  const texts = ["' OR 1=1", 'x OR alpha', 'x" OR "alpha', 'NEAR(alpha', 'a.pha', 'al%a', 'G_MMA', '[a]lpha', '(\\'];
  const searches = (text) => [
    `FNDSPLF ${text}`,
    `DSPOLE WORDS(${text})`,
    `WRKSPLF *ALL WHEN((TEXT *CT ${text}))`,
    `WRKSPLF *ALL WHEN((USRDTA *CT ${text}))`,
  ];
  const found = async (text) =>
    Promise.all(searches(quote(text)).map(async (each) => (await opened.rows(each)).length));
  expect([await found('alpha'), (await found('GAMMA'))[3]]).toEqual([[1, 1, 1, 0], 1]);
  for (const text of texts) expect.soft(await found(text), text).toEqual([0, 0, 0, 0]);
  for (const command of displaysOf(opened)) {
    for (const keyword of keywordsWith(command, '"isText":true')) {
      for (const text of IS_FULL ? texts : [`' "(\\`]) {
        const source = sourceOf(command, { [keyword]: quote(text) }, 0);
        expect.soft(await printedBy(opened, source), source).not.toMatch(/^GBR000[14]|SQLITE/m);
      }
    }
  }
});
