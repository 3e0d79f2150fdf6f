import { PIECE_SIZE } from '../../core/bytes.js';
import { Failure } from '../../core/messages.js';
import type { Pages } from '../../core/page/model.js';
import type { RenderOptions } from '../renderer.js';
import { PdfDocument } from './document.js';
import { ImportedPdf } from './import.js';

async function fromOriginal<Result>(work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw new Failure('GBR2203', `The pages of this PDF cannot be copied: ${(error as Error).message}.`, {
      cause: 'To change a PDF, or to take pages out of it, Greenbar must be able to read all of it.',
      remedy: 'Use the whole file as it is, with no option spec and no password.',
    });
  }
}

/** A searchable PDF, with each page fitted to the paper. */
export async function* renderPdf(pages: Pages, options: RenderOptions): AsyncGenerator<Uint8Array> {
  const { original } = options;
  const document = await PdfDocument.begin(options);
  const source = original && (await fromOriginal(() => ImportedPdf.open(original.bytes, document.file)));
  let number = original?.firstPage ?? 1;
  const { file, contents } = document;
  try {
    for await (const page of pages) {
      document.add(page, source && (await fromOriginal(() => source.page(number++))));
      while (contents.isBehind) await contents.writeOldest();
      if (file.held >= PIECE_SIZE) yield file.take();
    }
    await document.end();
  } finally {
    contents.close();
  }
  yield file.take();
  if (source?.hasLostAnnotations) options.warn("The original PDF's links, notes and form fields were not copied.");
}
