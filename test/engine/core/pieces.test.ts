import { PassThrough } from 'node:stream';
import { expect, test } from 'vitest';
import { Pieces } from '#engine/core/pieces.js';
import { collect } from '../../support/files.js';

async function readAfter(finish) {
  const stream = new PassThrough();
  const pieces = collect(new Pieces(stream));
  stream.write('A');
  setImmediate(() => finish(stream));
  return Buffer.concat(await pieces).toString();
}

test('only a stream that was ended on purpose counts as whole', async () => {
  expect(await readAfter((stream) => stream.end('B'))).toBe('AB');
  await expect(readAfter((stream) => stream.destroy())).rejects.toMatchObject({ code: 'ERR_STREAM_PREMATURE_CLOSE' });
  await expect(readAfter((stream) => stream.destroy(new Error('Reset')))).rejects.toThrow('Reset');
  await expect(readAfter((stream) => stream.end('B').destroy())).rejects.toThrow('Premature close');
});
