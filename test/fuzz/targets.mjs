// Each target gives bytes to one parser, and to what uses its result. It may return a word for what came of them.
import assert from 'node:assert/strict';
import { EventEmitter, once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { fetchFiles } from '#engine/archive/sets/fetch-files.js';
import { SaveSets } from '#engine/archive/sets/save-sets.js';
import { Commands } from '#engine/cl/commands.js';
import { runScript } from '#engine/cl/script.js';
import { Session } from '#engine/cl/session.js';
import { formatNodes, parseNodes } from '#engine/cl/syntax.js';
import { readBatchList } from '#engine/convert/qmf/batch-list.js';
import { ByteReader } from '#engine/core/byte-reader.js';
import { bufferSource } from '#engine/core/bytes.js';
import { Clock } from '#engine/core/clock.js';
import { readIpp } from '#engine/core/ipp/decode.js';
import { Engine } from '#engine/engine.js';
import { listenForIpp } from '#engine/intake/ipp/server.js';
import { listenForLpd } from '#engine/intake/lpd/server.js';
import { render } from '#engine/render/renderers.js';
import { detect, readPages } from '#engine/streams/formats.js';
import { conditionOf, onReplies } from '#engine/writers/drivers/pjl/replies.js';
import { KeyDecoder } from '#screens/terminal/keys.js';

const FOLDER = process.argv[2];
const LOOPBACK = { host: '127.0.0.1', port: 0 };
const CONTROLS = /[\0-\x1f\x7f]/;

class ClockWithoutSleep extends Clock {
  async sleep() {
    await new Promise(setImmediate);
  }
}

async function openSite() {
  const { site } = await Engine.open(join(FOLDER, 'site'), { clock: new ClockWithoutSleep(), commands: [] });
  const context = { site, session: new Session(site, { user: 'QSECOFR', via: 'local' }), signal: site.stopping };
  mkdirSync(join(FOLDER, 'volume'));
  await site.use(Commands).run(`CRTVOL FUZZ URI('${join(FOLDER, 'volume')}')`, { ...context, say() {}, progress() {} });
  return { site, context, lpd: await listenForLpd(site, LOOPBACK), ipp: await listenForIpp(site, LOOPBACK) };
}

let opening;
const theSite = () => (opening ??= openSite());

function piecesOf(bytes, size) {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) => bytes.subarray(at * size, (at + 1) * size));
}

async function stream(bytes, { hints, to = 'txt' }) {
  const source = bufferSource(bytes);
  const options = await detect(source, hints);
  const warnings = [];
  const warn = (text) => warnings.length < 20 && warnings.push(text);
  let count = 0;
  async function* pages() {
    for await (const { page } of readPages({ source, options, warn })) {
      assert.ok(page.width > 0 && page.height > 0 && Number.isFinite(page.width + page.height), 'A page has no size.');
      for (const { text, x, y } of page.runs) assert.ok(Number.isFinite(x + y) && !CONTROLS.test(text), 'A bad run.');
      count++;
      yield page;
    }
  }
  for await (const _ of render(to, pages(), { cjkFont: null, warn }));
  return [count > 0 ? 'read' : 'empty', ...warnings].join(' ');
}

/** Nothing is run, since a command could reach outside the test: a cancelled script is only compiled. */
async function cl(bytes) {
  const { site, context } = await theSite();
  const source = bytes.toString();
  const cancelled = new Error('compiled');
  site.use(Commands).redact(source);
  await runScript(source, { ...context, signal: AbortSignal.abort(cancelled) }).catch((error) => {
    if (error !== cancelled) throw error;
  });
  if (source.includes('\n') || source.includes('/*')) return;
  assert.deepEqual(parseNodes(formatNodes(parseNodes(source))), parseNodes(source));
}

async function lpd(bytes) {
  const socket = connect({ ...LOOPBACK, port: (await theSite()).lpd.port });
  const replies = [];
  socket.on('data', (reply) => replies.push(reply)).on('error', () => {});
  await new Promise((resolve) => socket.on('close', resolve).end(bytes));
  return Buffer.concat(replies).at(-1) === 1 ? 'refused' : 'read';
}

async function ipp(bytes) {
  const { port } = (await theSite()).ipp;
  const headers = { 'Content-Type': 'application/ipp' };
  const post = request({ ...LOOPBACK, port, method: 'POST', headers, agent: false }).on('error', () => {});
  const [response] = await once(post.end(bytes), 'response').catch((error) => {
    // The server hangs up on a malformed request that is still being sent.
    if (!['EPIPE', 'ECONNRESET'].includes(error.code)) throw error;
    return [];
  });
  if (!response) return 'refused';
  if (response.statusCode !== 200) return `refused ${Buffer.concat(await response.toArray())}`;
  const { code } = await readIpp(new ByteReader(response)).catch((error) => assert.fail(error.message));
  return code < 0x400 ? 'read' : 'refused';
}

function pjl(bytes, { pieceSize = 1460 }) {
  const socket = new EventEmitter();
  let count = 0;
  onReplies(socket, (reply) => {
    count++;
    assert.doesNotMatch(conditionOf(reply).fault ?? '', CONTROLS);
  });
  for (const piece of piecesOf(bytes, pieceSize)) socket.emit('data', piece);
  return count > 0 ? 'read' : 'empty';
}

function keys(bytes, { pieceSize = 1460 }) {
  const decoder = new KeyDecoder();
  for (const key of piecesOf(bytes, pieceSize).flatMap((piece) => decoder.feed(piece))) {
    if (typeof key === 'string') assert.match(key, /^(F([1-9]|1\d|2[0-4])|[A-Z][a-z]\w*)$/);
    else assert.doesNotMatch(key.text, CONTROLS);
  }
  // Whatever came before, the keyboard works again once a paste has ended.
  assert.equal(decoder.feed(Buffer.from('\x1b[201~ \r')).at(-1), 'Enter');
}

/** Verifies a set, and then does all of a restore but show the files. */
async function saveSet(bytes, { password, isAltered }) {
  const { site } = await theSite();
  writeFileSync(join(FOLDER, 'volume/set.zip'), bytes);
  const set = site.use(SaveSets).open({ volume: 'FUZZ', path: 'set.zip' }, { password });
  const { items } = await set.contents({ verifies: true });
  assert.ok(!isAltered, 'An altered set passed as whole.');
  const files = items.filter(({ kind }) => kind === 'spooledFile');
  (await fetchFiles(site, set, files)).release();
}

const batchList = async (bytes) => void (await readBatchList(bytes));

export const TARGETS = { stream, cl, lpd, ipp, pjl, keys, saveSet, batchList };
