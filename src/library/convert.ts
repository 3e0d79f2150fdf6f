import { buffer } from 'node:stream/consumers';
import { bufferSource } from '../../engine/core/bytes.js';
import { hintsOf } from '../cli/input.js';
import { piecesOf } from './data.js';
import { rethrow } from './error.js';
import type { ConvertOptions, Data } from './types.js';

/** Converts a report that fits in memory. It needs no data directory. */
export async function convert(data: Data, options: ConvertOptions): Promise<Buffer> {
  const { to, onWarning: warn = () => {} } = options;
  const { convertStream } = await import('../../engine/convert/convert-stream.js');
  const source = bufferSource(await buffer(piecesOf(data)));
  return convertStream(source, hintsOf(options), to, { warn, table: { now: Date.now() } })
    .then(buffer)
    .catch(rethrow);
}

/** Converts one file to another, in memory that does not grow with its size. The output appears whole or not at all. */
export async function convertFile(input: string, output: string, options: ConvertOptions): Promise<void> {
  const { writeConverted } = await import('../cli/convert.js');
  await writeConverted(input, output, options, { warn: options.onWarning ?? (() => {}) }).catch(rethrow);
}
