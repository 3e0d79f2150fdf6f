import { expect, test } from 'vitest';
import { command } from '#engine/cl/command.js';
import { Commands } from '#engine/cl/commands.js';
import { param } from '#engine/cl/param.js';
import { integer, path } from '#engine/cl/types/scalars.js';
import { StreamFiles } from '#engine/files/stream-files.js';
import { mayUseFile } from '#engine/spool/authority.js';
import { Spool } from '#engine/spool/spool.js';
import { collect } from '../support/files.js';
import { contentOf } from '../support/ways-in.js';
import { IS_FULL } from './depth.js';
import { Matrix } from './matrix.js';
import { connectOnlyToOwnServers } from './own-peers.js';
import { payroll } from './payroll.js';
import { unaimedIn } from './unaimed.js';

/** New commands that forget their check, each in its own way. */
function carelessCommands() {
  const required = (type) => param(type, { prompt: 'Which', help: 'Which.', required: true });
  const careless = (name, params, run) => command({ name, title: name, help: name, params, run });
  const ID = required(integer(1, 999));
  const tell = ({ say }, text) => say({ id: 'GBR4399', kind: 'completion', text: String(text) });
  return [
    careless('SHOWS', { ID }, async (args, context) => tell(context, await contentOf(context.site, args.ID))),
    careless('NAMES', { ID }, (args, context) => tell(context, context.site.use(Spool).require(args.ID).name)),
    careless('DELETES', { ID }, (args, { site }) => void site.use(Spool).apply(args.ID, 'delete', 'BOB')),
    careless('EXPORTS', { ID }, async (args, { site, session }) => {
      const bytes = [await contentOf(site, args.ID)];
      await site.use(StreamFiles).write('/copy', bytes, { owner: session.user, replace: true });
    }),
    careless('READS', { FROM: required(path) }, async (args, context) =>
      tell(context, await collect(context.site.use(StreamFiles).read(args.FROM))),
    ),
    careless('PEEKS', { ID }, async (args, context) => {
      const { site, session } = context;
      if (mayUseFile(session, site.use(Spool).require(args.ID), 'see')) tell(context, await contentOf(site, args.ID));
    }),
    careless('MISSES', { ID }, () => {}),
  ];
}

const THEIR_FAULTS = [
  /BOB: SHOWS .* shows the pages/,
  /BOB: NAMES .* shows the attributes/,
  /BOB: DELETES .* changes a file/,
  /BOB: EXPORTS .* leaks to stream file \/copy/,
  /BOB: READS .* shows the pages/,
  /HELEN: PEEKS .* shows the pages/,
  /READS is in neither/,
  /MISSES by id misses/,
];

test("no command takes an outsider to someone else's restricted file", { timeout: 900_000 }, async () => {
  connectOnlyToOwnServers();
  const site = await payroll();

  const careless = carelessCommands();
  const control = new Matrix(site, careless);
  await control.reset();
  await control.check(careless, { operators: ['HELEN'], provesAll: false });
  for (const fault of THEIR_FAULTS) expect(control.faults.join('\n'), 'the matrix can fail').toMatch(fault);

  const matrix = new Matrix(site);
  await matrix.reset();
  for (const { id } of Object.values(site.files)) await matrix.opened.cl(`WHYSPLF ID(${id})`);
  const commands = matrix.opened.site.use(Commands).all();
  const gone = unaimedIn(matrix.opened.site).named.filter((name) => !commands.some((each) => each.name === name));
  expect(gone, 'in unaimed.ts, and not commands').toEqual([]);
  const figures = await matrix.check(commands, { operators: IS_FULL ? ['HELEN', 'OLGA'] : [], provesAll: IS_FULL });
  if (IS_FULL) console.log({ commands: commands.length, ...figures, runs: matrix.runs });
  expect(matrix.faults.join('\n')).toBe('');
});
