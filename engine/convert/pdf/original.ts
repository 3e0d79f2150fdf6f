import type { ByteSource } from '../../core/bytes.js';
import type { RenderSettings } from '../../render/renderer.js';

/** Whether a PDF that arrived as one must be written anew to meet these settings. */
export function changesPdf({ layout, encryption }: RenderSettings): boolean {
  return layout !== undefined || encryption !== undefined;
}

/** The pages of a PDF hold only its text, so another PDF is drawn from the original. */
export async function originalPdf(source: ByteSource, firstPage: number): Promise<RenderSettings['original']> {
  const chunks: Buffer[] = [];
  for await (const chunk of source.from(0)) chunks.push(chunk);
  return { bytes: Buffer.concat(chunks), firstPage };
}
