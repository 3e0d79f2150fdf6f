// Each sends one document to a queue, and resolves only if it is acknowledged.

import assert from 'node:assert/strict';
import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { ByteReader } from '#engine/core/byte-reader.js';
import { printJob } from '../support/print-job.mjs';
import { connected } from './peers.mjs';

const PIECE = 16_384;

/** With pauses, as over a network, so that a kill can find a file half sent. */
async function* inPieces(bytes) {
  for (let offset = 0; offset < bytes.length; offset += PIECE) {
    if (offset > 0) await sleep(1);
    yield bytes.subarray(offset, offset + PIECE);
  }
}

export async function byLpd(site, { name, bytes }, queue) {
  const socket = await connected(site.ports.lpd);
  const reader = new ByteReader(socket);
  const say = async (data) => {
    socket.write(data);
    assert.equal((await reader.exactly(1))?.[0], 0, 'LPD did not acknowledge');
  };
  const control = `Hsender\nPalice\nJ${name}\nldfA001sender\n`;
  try {
    await say(`\x02${queue}\n`);
    await say(`\x02${control.length} cfA001sender\n`);
    await say(`${control}\0`);
    await say(`\x03${bytes.length} dfA001sender\n`);
    for await (const piece of inPieces(bytes)) socket.write(piece);
    await say('\0');
  } finally {
    socket.destroy();
  }
}

export async function byIpp(site, { name, bytes }, queue) {
  const path = `/printers/${queue}`;
  const message = printJob(site.ports.ipp, queue, bytes, { 'job-name': name });
  const headers = { 'content-type': 'application/ipp' };
  const response = await new Promise((resolve, reject) => {
    const options = { host: '127.0.0.1', port: site.ports.ipp, path, method: 'POST', headers, agent: false };
    pipeline(inPieces(message), request(options, resolve).on('error', reject)).catch(reject);
  });
  assert.equal((await buffer(response)).readUInt16BE(2), 0, 'IPP did not acknowledge');
}

export async function bySubmit(site, { name, bytes }, outq) {
  await site.client.submit(inPieces(bytes), { outq, name });
}

/** The acknowledgement is that the other end closes in good order, once it has been sent everything. */
export async function byRawPort(site, { bytes }) {
  const socket = await connected(site.ports.raw);
  let hasSentAll = false;
  const closed = new Promise((resolve) => {
    socket.resume().on('end', () => resolve(hasSentAll));
    socket.on('close', () => resolve(false));
  });
  for await (const piece of inPieces(bytes)) socket.write(piece);
  socket.end((error) => {
    hasSentAll = !error;
  });
  const isAcknowledged = await closed;
  socket.destroy();
  assert(isAcknowledged, 'The raw port did not acknowledge');
}
