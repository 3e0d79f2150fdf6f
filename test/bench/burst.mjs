// Bursts the reference report by customer, and mails each part as a PDF to an SMTP server on loopback.
// It fails unless every page reaches exactly one recipient, the right one.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { extractText, getDocumentProxy } from 'unpdf';
import { startMailServer } from '../support/mail-server.mjs';
import { reportPages, writeReport } from '../support/report.mjs';
import { measureProgram, PROGRAM, pagesWanted, peakMegabytes, printRatio, scratchFolder } from './support.mjs';

async function burstAndMail(pages) {
  const folder = scratchFolder();
  const [report, data] = [join(folder, 'report.txt'), join(folder, 'data')];
  await writeReport(report, pages);
  const addresses = Array.from(reportPages(pages), ({ customer }) => customer.email);
  const customers = new Set(addresses).size;
  const server = await startMailServer();
  const arrived = [];
  server.keeps = false;
  const allArrived = new Promise((resolve) => {
    server.onMessage = async ({ envelope, attachments }) => {
      if (arrived.push({ envelope, pdf: attachments[0].content }) === customers) resolve();
    };
  });
  const cl = (source) => measureProgram(['--data', data, 'cl', source]);
  cl("CRTEMLSPEC E TO('{AFTER,E-MAIL:}')");
  cl("CRTBSTSPEC B AFTER('CUSTOMER:') EMLSPEC(E)");
  cl('CRTSOMON M FROMOUTQ(QPRINT) BSTSPEC(B) TOOUTQ(*SAV)');
  cl('STRSOMON M');
  mkdirSync(join(data, 'ifs'), { recursive: true });
  writeFileSync(join(data, 'ifs/ca.pem'), server.certificate);
  cl(
    `CHGSMTPA HOST(127.0.0.1) PORT(${server.port}) CACERT('/ca.pem') USER(mailer) PASSWORD(s3cret) FROM(a@example.com)`,
  );
  measureProgram(['--data', data, 'submit', report]);
  const onePdf = measureProgram(['convert', report, join(folder, 'whole.pdf')]);

  const start = performance.now();
  const engine = spawn(
    process.execPath,
    [PROGRAM, 'serve', '--data', data, '--ssh', 'off', '--lpd', 'off', '--ipp', 'off'],
    {
      stdio: ['ignore', 'ignore', 'inherit'],
    },
  );
  const exited = once(engine, 'close');
  await Promise.race([allArrived, exited.then(() => assert.ok(arrived.length === customers, 'Greenbar ended early'))]);
  const figures = { seconds: (performance.now() - start) / 1000, megabytes: peakMegabytes(engine.pid) };
  engine.kill();
  await exited;
  await server.close();

  const reached = [];
  for (const { envelope, pdf } of arrived) {
    const document = await getDocumentProxy(new Uint8Array(pdf));
    for (const text of (await extractText(document)).text) {
      const index = Number(/PAGE +(\d+)/.exec(text)[1]) - 1;
      reached[index] = reached[index] ? `${reached[index]} and ${envelope}` : envelope.join();
    }
    await document.destroy();
  }
  assert.deepEqual(reached, addresses);
  console.log(
    `${pages} pages reached the right one of ${customers} customers, over ${server.connections} connections.`,
  );
  return { ...figures, onePdf };
}

const pages = pagesWanted(2000);
const quarter = await burstAndMail(Math.ceil(pages / 4));
const whole = await burstAndMail(pages);
const peer = 'a quarter of the pages';
printRatio(`Burst and mail ${pages} pages`, whole.seconds, whole.onePdf.seconds, 's', { peer: 'one PDF of them' });
printRatio(`Burst and mail ${pages} pages`, whole.seconds, quarter.seconds, 's', { peer });
printRatio('Memory to burst and mail', whole.megabytes, quarter.megabytes, 'MB', { peer, atMost: 1.3 });
