import { Worker } from 'node:worker_threads';
import { getDocumentProxy } from 'unpdf';
import { expect, test, vi } from 'vitest';
import { render } from '#engine/render/renderers.js';
import { collect } from '../../support/files.js';
import { read } from '../../support/reading.js';
import { reportBytes } from '../../support/report.mjs';

const PAGES = 450;
const { pages } = await read(Buffer.concat([...reportBytes(PAGES)]));
const pdfOf = async (some, settings = {}) =>
  Buffer.concat(await collect(render('pdf', some, { ...settings, warn() {} })));

test('pages that another thread compresses keep their order, and the bytes never vary', async () => {
  const posted = vi.spyOn(Worker.prototype, 'postMessage');
  const pdf = await pdfOf(pages, { encryption: { userPassword: 'open' } });
  expect(posted).toHaveBeenCalled();
  const document = await getDocumentProxy(new Uint8Array(pdf), { password: 'open' });
  expect(document.numPages).toBe(PAGES);
  for (let number = PAGES; number > 0; number -= 11) {
    const { items } = await (await document.getPage(number)).getTextContent();
    expect(/PAGE +(\d+)/.exec(items.map(({ str }) => str).join(' '))[1]).toBe(String(number));
  }
  await document.destroy();

  const whole = await pdfOf(pages);
  posted.mockImplementation(() => {});
  posted.mockImplementationOnce(function () {
    this.terminate();
  });
  expect((await pdfOf(pages)).equals(whole), 'when the thread dies').toBe(true);
});

test('a short document and a printer need no thread, and one that is given up ends its own', async () => {
  const posted = vi.spyOn(Worker.prototype, 'postMessage');
  await pdfOf(pages.slice(0, 20));
  await pdfOf(pages.slice(0, 150), { printing: {} });
  expect(posted).not.toHaveBeenCalled();

  function* breakingOff() {
    yield* pages.slice(0, 150);
    throw new Error('It broke off');
  }
  await expect(pdfOf(breakingOff())).rejects.toThrow('It broke off');
  await expect.poll(() => posted.mock.contexts[0].threadId).toBe(-1);
});
