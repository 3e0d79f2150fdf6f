import { describe, expect, test } from 'vitest';
import { listenForLpd } from '#engine/intake/lpd/server.js';
import { lpdClient } from '../../support/lpd-client.js';
import { programOn } from '../../support/program.js';
import { openSite } from '../../support/site.js';
import {
  allContents,
  allFiles,
  askLpd,
  ELSEWHERE,
  listening,
  operatorMessages,
  sendByLpd,
} from '../../support/ways-in.js';

async function lpdSite() {
  const opened = await openSite();
  const listener = await listening(listenForLpd, opened.site);
  const connect = async (queue = 'QPRINT') => {
    const client = await lpdClient(listener.port);
    expect(await client.open(queue)).toBe(0);
    return client;
  };
  return { ...opened, listener, port: listener.port, connect };
}

async function beginData(connect, header) {
  const client = await connect();
  await client.control(['Palice', 'ldfA001h']);
  expect(await client.say(`${header}\n`)).toBe(0);
  return client;
}

describe('field lessons', () => {
  test('1: a file is on its queue after a kill that follows the last acknowledgement', async () => {
    const program = programOn();
    const server = await program.serve();
    expect(await sendByLpd(server.ports.lpd, 'QPRINT', ['Palice', 'Jhello'])).toBe(0);
    await server.stop('SIGKILL');
    const { site } = await openSite({ directory: program.directory });
    expect(allFiles(site)).toMatchObject([{ name: 'HELLO', owner: 'ALICE', status: 'RDY' }]);
    expect(await allContents(site)).toEqual(['HELLO']);
  });

  test('2: an unknown queue, one that is not accepting and one that excludes senders are refused at the door', async () => {
    const { site, port, cl } = await lpdSite();
    await cl('CHGOUTQ QPRINT2 ACCEPT(*NO)');
    await cl('CRTOUTQ CLOSED AUT(*EXCLUDE)');
    for (const queue of ['NOSUCH', 'NOSUCH', 'QPRINT2', 'CLOSED']) expect(await sendByLpd(port, queue, [])).toBe(1);
    expect(operatorMessages(site).map(({ id }) => id)).toEqual(['CPF3357', 'GBR2810', 'CPF2207']);
    expect(allFiles(site)).toEqual([]);
  });

  test('3: repeated print lines are copies', async () => {
    const { site, port } = await lpdSite();
    await sendByLpd(port, 'QPRINT', ['ldfA001h', 'ldfA001h']);
    expect(allFiles(site)).toMatchObject([{ copies: 3, owner: 'QUSER' }]);
  });

  test.for([
    ['after', ['fdfA001h', 'Na.txt', 'fdfB001h', 'Nb.txt']],
    ['before', ['Na.txt', 'fdfA001h', 'Nb.txt', 'fdfB001h']],
  ])('4: each file of a job keeps its own name, given %s its print line', async ([, lines]) => {
    const { site, connect } = await lpdSite();
    const client = await connect();
    await client.control(['Jboth', ...lines]);
    await client.data('second', 'dfB001h');
    expect(await client.data('first', 'dfA001h')).toBe(0);
    expect(allFiles(site).map(({ name, extras }) => `${name} ${extras.title}`)).toEqual(['A a.txt', 'B b.txt']);
    expect(await allContents(site)).toEqual(['first', 'second']);
  });

  test.for(['\x030 dfA001h', '\x03125899906843000 dfA001h', '\x03999999999999 dfA001h', '\x05dfA001h'])(
    '5: %j means read until the sender closes',
    async (header) => {
      const { site, connect } = await lpdSite();
      const client = await beginData(connect, header);
      client.socket.end('HELLO');
      expect(await client.reply()).toBe(0);
      expect(await allContents(site)).toEqual(['HELLO']);
    },
  );
});

describe('habits of senders', () => {
  test('data first, several jobs on a connection, an abort and a stray zero', async () => {
    const { site, connect } = await lpdSite();
    const client = await connect('qgpl/qprint2\r');
    await client.data('dropped');
    expect(await client.say('\x01\n')).toBe(0);
    await client.data('one');
    await client.control(['PCORP\\bob', 'ldfA001h']);
    client.socket.write('\0');
    await client.control(['JC:\\Reports\\März.txt', 'l../../etc/x']);
    expect(await client.data('two', '../../etc/x')).toBe(0);
    expect(await allContents(site)).toEqual(['one', 'two']);
    expect(allFiles(site)).toMatchObject([{ owner: 'BOB', queue: { name: 'QPRINT2' } }, { name: 'MARZ' }]);
  });

  test('words from DESTOPT do no harm, and some set attributes', async () => {
    const { site, port } = await lpdSite();
    const words = ['XAS/400', 'landscape', 'Portrait', 'Zduplex', 'XFORMTYPE=invoice', 'XUSRDTA=June', 'XCCSID=273'];
    expect(await sendByLpd(port, 'QPRINT', ['Hprod', 'PALICE', ...words], Buffer.from('c1c215', 'hex'))).toBe(0);
    const extras = { origin: 'LPD from IBM i at 127.0.0.1 (prod)' };
    expect(allFiles(site)).toMatchObject([{ owner: 'ALICE', formType: 'INVOICE', userData: 'June', extras }]);
    expect(JSON.parse(site.db.value('SELECT options FROM readings')).ccsid).toBe(273);
  });

  test('the print line "r" means carriage control', async () => {
    const { site, connect } = await lpdSite();
    const client = await connect();
    await client.control(['rdfA001h']);
    expect(await client.data('1ONE\n1TWO\n')).toBe(0);
    expect(allFiles(site)[0].span.count).toBe(2);
  });

  test('an empty file, whose count is 0 too, does not leave its sender waiting', async () => {
    const { site, clock, connect } = await lpdSite();
    const reply = (await beginData(connect, '\x030 dfA001h')).say('\0');
    await expect.poll(() => clock.advance(5000) ?? allFiles(site)).toMatchObject([{ size: 0 }]);
    expect(await reply).toBe(0);
  });

  test.for(['GET / HTTP/1.0\n', '\x02QPRINT\n\x07x\n', '\x02QPRINT\n\x0299999999 cfA\n'])(
    '%j is refused',
    async (said) => {
      const { port } = await lpdSite();
      expect((await askLpd(port, said)).at(-1)).toBe('\x01');
    },
  );
});

describe('a transfer that is cut off', () => {
  async function expectNothingKept(site, text) {
    await expect
      .poll(() => operatorMessages(site))
      .toMatchObject([{ id: 'GBR0802', text: expect.stringContaining(text) }]);
    expect(allFiles(site)).toEqual([]);
    expect(site.db.value('SELECT count(*) FROM contents')).toBe(0);
  }

  test('short of its count leaves one message and nothing else', async () => {
    const { site, connect } = await lpdSite();
    const client = await beginData(connect, '\x033000000000 dfA001h');
    client.socket.end(Buffer.alloc(1_500_000, 'x'));
    expect(await client.reply()).toBe(1);
    await expectNothingKept(site, 'after 1500000 of 3000000000 bytes');
  });

  test('before its control file is not printed', async () => {
    const { site, connect } = await lpdSite();
    const client = await connect();
    await client.data('HELLO');
    client.socket.end();
    await expectNothingKept(site, 'before its control file');
  });

  test.for(['with', 'after'])('by a reset %s uncounted data is not the end of a file', async (when) => {
    const { site, connect } = await lpdSite();
    const client = await beginData(connect, '\x030 dfA001h');
    client.socket.write(when === 'with' ? 'HALF' : Buffer.alloc(1_500_000, 'x'));
    if (when === 'after') await expect.poll(() => site.db.value('SELECT count(*) FROM contents')).toBe(1);
    client.socket.resetAndDestroy();
    await expectNothingKept(site, 'broken connection');
  });

  test('by the server stopping is not the end of an uncounted file', async () => {
    const { site, connect, listener, reopen } = await lpdSite();
    const client = await beginData(connect, '\x030 dfA001h');
    client.socket.write(Buffer.alloc(1_500_000, 'x'));
    await expect.poll(() => site.db.value('SELECT count(*) FROM contents')).toBe(1);
    await Promise.all([site.stop(), listener.close()]);
    expect(allFiles((await reopen()).site)).toEqual([]);
  });
});

describe('lpq and lprm', () => {
  test('a listing shows what came from the same address, and nothing of a restricted queue', async () => {
    const { port, cl, submit } = await lpdSite();
    await cl('CRTOUTQ PAY DSPDTA(*OWNER)');
    await cl('CRTOUTQ OPEN DSPDTA(*YES)');
    for (const queue of ['QPRINT', 'PAY']) await sendByLpd(port, queue, ['Palice', 'Jslips.txt']);
    for (const outq of ['QPRINT', 'OPEN']) await submit('X', { outq, name: 'LOCAL', user: 'ALICE' });
    const listing = await askLpd(port, '\x03QPRINT');
    expect(listing).toMatch(/RDY +ALICE +1 +slips.txt +5 bytes\n1 other file not shown/);
    expect(await askLpd(port, '\x04QPRINT alice')).toMatch(/\[job 1\]\n +slips.txt +1 page, 1 copy/);
    expect(await askLpd(port, '\x03QPRINT bob')).toContain('no entries');
    expect(await askLpd(port, '\x04QPRINT alice', ELSEWHERE)).not.toMatch(/slips|LOCAL|ALICE/);
    expect(await askLpd(port, '\x04PAY alice')).not.toMatch(/slips|ALICE|\d/);
    expect(await askLpd(port, '\x03OPEN', ELSEWHERE)).toContain('LOCAL');
    expect(await askLpd(port, '\x03NOSUCH')).toBe('Output queue NOSUCH not found.\n');
  });

  test('a job is removed only from the address and under the name that sent it', async () => {
    const { site, port, submit } = await lpdSite();
    for (let count = 0; count < 3; count++) await sendByLpd(port, 'QPRINT', ['Palice']);
    await submit('X', { user: 'ALICE' });
    for (const [words, from] of [['alice 1', ELSEWHERE], ['root 1'], ['QSECOFR alice'], ['alice 4'], ['']])
      expect(await askLpd(port, `\x05QPRINT ${words}`, from)).toContain('No job removed');
    expect(await askLpd(port, '\x05QPRINT alice 2')).toBe('job 2 dequeued\n');
    expect(await askLpd(port, '\x05QPRINT alice')).toBe('job 1 dequeued\n');
    expect(await askLpd(port, '\x05QPRINT alice alice')).toBe('job 3 dequeued\n');
    expect(allFiles(site).map(({ id }) => id)).toEqual([4]);
  });
});

test('an allow-list cuts off other addresses, and applies at once', async () => {
  const { port, cl, rows, refusal } = await lpdSite();
  await cl("CHGLSN LPD ALLOW('127.0.0.2/31' '2001:db8::/32')");
  await expect(sendByLpd(port, 'QPRINT', [])).rejects.toThrow(/ECONNRESET|EPIPE/);
  expect(await sendByLpd(port, 'QPRINT', [], 'HELLO', ELSEWHERE)).toBe(0);
  expect((await rows('WRKLSN')).find(({ name }) => name === 'LPD').detail).toContain('refused 127.0.0.1');
  expect((await refusal("CHGLSN LPD ALLOW('10.0.0.0/33')")).id).toBe('CPD0084');
});
