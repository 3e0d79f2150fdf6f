import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Jobs } from '#engine/jobs/jobs.js';
import { Queues } from '#engine/spool/queues.js';
import { Spool } from '#engine/spool/spool.js';
import { openSite, pagesOfText } from '../../support/site.js';

const GROUP = { WTR: 0, RDY: 1, DFR: 2, HLD: 3, SAV: 3, CLO: 3 };

/** The manual's rules, written as plainly as they can be. */
class Model {
  files = [];
  time = 0;
  limit = Number.POSITIVE_INFINITY;
  endedJobs = new Set();

  constructor(sequences) {
    this.sequences = sequences;
  }

  /** For a file that nobody holds and no writer has. Only queue 0 has a page limit. */
  settle(file) {
    const wasInLine = GROUP[file.status] < 3;
    const isLarge = file.queue === 0 && file.pages > this.limit;
    file.status = file.atJobEnd && !this.endedJobs.has(file.job) ? 'CLO' : isLarge ? 'DFR' : 'RDY';
    if (!wasInLine && file.status !== 'CLO') file.stamp = ++this.time;
  }

  settleWaiting() {
    for (const file of this.files.filter(({ status }) => ['RDY', 'DFR', 'CLO'].includes(status))) this.settle(file);
  }

  order(queue) {
    const turn = (file) => (this.sequences[queue] === '*FIFO' ? file.stamp : file.job);
    const key = (file) => [GROUP[file.status], file.priority, file.next ?? turn(file), Number(file.atJobEnd), file.id];
    const compare = (a, b) => key(a).reduce((order, part, index) => order || part - key(b)[index], 0);
    return this.files.filter((file) => file.queue === queue).sort(compare);
  }

  restamp(file) {
    file.stamp = ++this.time;
    file.next = undefined;
  }
}

const ACTIONS = [
  'add',
  'add',
  'add',
  'hold',
  'release',
  'release',
  'delete',
  'priority',
  'move',
  'next',
  'take',
  'requeue',
  'save',
  'endJob',
  'jobPriority',
  'limit',
  'sequence',
];
const step = fc.record({
  action: fc.constantFrom(...ACTIONS),
  pick: fc.nat(1000),
  queue: fc.nat(1),
  job: fc.nat(2),
  priority: fc.constantFrom(1, 5, 5, 9),
  pages: fc.integer({ min: 1, max: 3 }),
  flag: fc.boolean(),
});
const sequence = fc.constantFrom('*FIFO', '*JOBNBR');

test('the order of a queue matches a simple model under random operations', async () => {
  const gb = await openSite();
  const [spool, jobs] = [gb.site.use(Spool), gb.site.use(Jobs)];
  const { span } = spool.require((await gb.submit(pagesOfText(3))).id);
  let run = 0;

  const check = async (sequences, steps) => {
    const names = [0, 1].map((index) => `Q${index}R${++run}`);
    for (const [index, name] of names.entries()) await gb.cl(`CRTOUTQ ${name} SEQ(${sequences[index]})`);
    await gb.cl(`STRPRTWTR PRT01 OUTQ(${names[0]})`);
    const queues = names.map((name) => gb.site.use(Queues).require(name));
    const running = [0, 1, 2].map(() => jobs.begin('batch', 'QSECOFR', 'MODEL'));
    const priorities = [5, 5, 5];
    const model = new Model([...sequences]);

    for (const { action, pick, queue, job, priority, pages, flag } of steps) {
      const file = model.files[pick % model.files.length];
      const isAtRest = file && file.status !== 'WTR';
      const change = (parameters) => gb.cl(`CHGSPLFA ID(${file.id}) ${parameters}`);
      const becomes = (act) => {
        const { stamp } = file;
        act();
        if (file.stamp !== stamp) file.next = undefined;
      };
      if (action === 'add') {
        const schedule = flag ? '*JOBEND' : '*FILEEND';
        const request = { name: 'F', owner: 'QSECOFR', queue: queues[queue], job: running[job], priority, schedule };
        const { id } = spool.create(request, { ...span, count: pages }, 1);
        model.files.push({ id, queue, job, priority, pages, atJobEnd: flag, status: 'CLO', stamp: ++model.time });
      } else if (action === 'hold' && file && file.status !== 'HLD') {
        await gb.cl(`HLDSPLF ID(${file.id})`);
        file.status = 'HLD';
      } else if (action === 'release' && ['HLD', 'SAV'].includes(file?.status)) {
        await gb.cl(`RLSSPLF ID(${file.id})`);
        becomes(() => model.settle(file));
      } else if (action === 'delete' && file) {
        await gb.cl(`DLTSPLF ID(${file.id})`);
        model.files.splice(model.files.indexOf(file), 1);
      } else if (action === 'priority' && isAtRest) {
        await change(`OUTPTY(${priority})`);
        file.priority = priority;
      } else if (action === 'move' && isAtRest) {
        await change(`OUTQ(${names[queue]})`);
        if (file.queue !== queue) model.restamp(file);
        file.queue = queue;
      } else if (action === 'next' && isAtRest) {
        await change('PRTSEQ(*NEXT)');
        Object.assign(file, { priority: 1, next: -++model.time });
      } else if (action === 'take') {
        const first = model.order(queue).find(({ status }) => status === 'RDY');
        expect(spool.nextReady(queues[queue])?.id).toBe(first?.id);
        if (first) first.status = spool.apply(first.id, 'start', 'WRITER').status;
      } else if (action === 'requeue' && file?.status === 'WTR') {
        spool.apply(file.id, 'requeue', 'WRITER');
        model.settle(file);
      } else if (action === 'save' && file?.status === 'WTR') {
        spool.apply(file.id, 'save', 'WRITER');
        file.status = 'SAV';
      } else if (action === 'endJob') {
        jobs.end(running[job]);
        model.endedJobs.add(job);
        for (const closed of model.files.filter((each) => each.job === job && each.status === 'CLO'))
          closed.next = undefined;
      } else if (action === 'jobPriority' && !model.endedJobs.has(job) && priority !== priorities[job]) {
        await gb.cl(`CHGJOB JOB(${running[job].number}/QSECOFR/MODEL) OUTPTY(${priority})`);
        priorities[job] = priority;
        const own = model.files.filter((each) => each.job === job && each.status !== 'WTR');
        for (const each of own.sort((a, b) => a.atJobEnd - b.atJobEnd))
          model.restamp(Object.assign(each, { priority }));
      } else if (action === 'limit') {
        await gb.cl(`CHGOUTQ ${names[0]} MAXPAGES(${flag ? `(${pages} 0800 1600)` : '*NONE'})`);
        model.limit = flag ? pages : Number.POSITIVE_INFINITY;
      } else if (action === 'sequence') {
        model.sequences[queue] = model.sequences[queue] === '*FIFO' ? '*JOBNBR' : '*FIFO';
        await gb.cl(`CHGOUTQ ${names[queue]} SEQ(${model.sequences[queue]})`);
        for (const each of model.order(queue)) each.next = undefined;
      }
      model.settleWaiting();
      for (const [index, name] of names.entries()) {
        const shown = (each) => `${each.id} ${each.status} ${each.priority}`;
        expect((await gb.rows(`WRKOUTQ ${name}`)).map(shown)).toEqual(model.order(index).map(shown));
      }
    }
  };

  await gb.cl('ENDWTR PRT01');
  const property = fc.asyncProperty(
    fc.tuple(sequence, sequence),
    fc.array(step, { minLength: 50, maxLength: 50 }),
    (...args) => check(...args).finally(() => gb.cl('ENDWTR PRT01')),
  );
  await fc.assert(property, { seed: 4, numRuns: 12, endOnFailure: true });
}, 60_000);
