import { missingParameter } from '../../cl/bind.js';
import { type Context, command } from '../../cl/command.js';
import { type Args, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { allOf, type Condition } from '../../cl/views/sql-rows.js';
import { refuseIf } from '../../convert/cpysplf.js';
import { addDays, formatDate } from '../../core/dates.js';
import { completion, counted, Failure } from '../../core/messages.js';
import { hasSpecial } from '../../security/authority.js';
import { Catalog } from '../sets/catalog.js';
import { DEVICE_PARAMS, PURPOSE, saveIndex, volumeOf } from './devices.js';
import { Runs } from './run.js';
import { KINDS, ofKinds } from './run-list.js';

const LINES_PER_COMMIT = 2000;

const params = {
  AGE: param(type.integer(0, 99_999), {
    prompt: 'Age in days',
    help: "Purges what is at least that many calendar days old. 0 takes today's too.",
  }),
  TODATE: param(type.calendarDate, { prompt: 'Up to date', help: 'Purges what is of that day or earlier.' }),
  TYPE: { ...KINDS, help: `${KINDS.help} *SAV covers the saves and their reports.` },
  RSTNDX: param(saveIndex, { prompt: 'Save index', help: 'Purges that save alone, and no report.' }),
  DEV: param(DEVICE_PARAMS.DEV.type, {
    prompt: 'Device',
    help: 'Purges only the saves on that device, and no report.',
  }),
  RUN: param(type.integer(1, Number.MAX_SAFE_INTEGER), {
    prompt: 'Run',
    help: 'Purges the report of that run alone, and no save.',
  }),
};

type Request = Args<typeof params>;

function equal(column: string, value: string | number | undefined): Condition[] {
  return value === undefined ? [] : [{ sql: `${column} = ?`, values: [value] }];
}

function oldAndOwn({ AGE, TODATE }: Request, time: string, user: string, { site, session }: Context): Condition[] {
  const lastDays = [TODATE, AGE === undefined ? undefined : addDays(formatDate(site.clock.now()), -AGE)];
  const day = `date(${time} / 1000, 'unixepoch', 'localtime')`;
  return [
    ...lastDays.flatMap((last) => (last === undefined ? [] : [{ sql: `${day} <= ?`, values: [last] }])),
    ...equal(user, hasSpecial(session, '*SAVSYS', '*SPLCTL') ? undefined : session.user),
  ];
}

async function purgeSaves(request: Request, context: Context): Promise<number> {
  const { site, session, signal } = context;
  const { TYPE, RUN, RSTNDX, DEV } = request;
  if (RUN !== undefined || (TYPE.length > 0 && !TYPE.includes('*SAV'))) return 0;
  const where = allOf([
    ...equal('purpose', PURPOSE),
    ...equal('label', RSTNDX),
    ...equal('volume', DEV && volumeOf({ DEV, SAVF: '*NDX' }, session)),
    ...oldAndOwn(request, 'created_at', 'created_by', context),
  ]);
  const sets = site.use(Catalog).sets(where.sql, ...where.values);
  for (const { id } of sets) {
    signal.throwIfAborted();
    await site.use(Catalog).forget(id);
  }
  return sets.length;
}

async function purgeRuns(request: Request, context: Context): Promise<number> {
  const { site, signal } = context;
  const { db } = site;
  if (request.RSTNDX !== undefined || request.DEV !== undefined) return 0;
  const where = allOf([
    ...equal('id', request.RUN),
    ...ofKinds(request.TYPE),
    ...oldAndOwn(request, 'started_at', 'user', context),
  ]);
  const runs = db.all<{ id: number }>(
    `SELECT id FROM soq_runs WHERE state <> 'running' AND ${where.sql}`,
    ...where.values,
  );
  const someLines = `DELETE FROM soq_run_files WHERE id IN (SELECT id FROM soq_run_files WHERE run_id = ? LIMIT ${LINES_PER_COMMIT})`;
  const hasMore = (id: number): boolean => {
    if (db.run(someLines, id) === LINES_PER_COMMIT) return true;
    db.run('DELETE FROM soq_runs WHERE id = ?', id);
    return false;
  };
  for (const { id } of runs) {
    signal.throwIfAborted();
    while (await db.commit(() => hasMore(id)));
  }
  site.use(Runs).changed.announce();
  return runs.length;
}

export const PURGESOQOH = command({
  name: 'PURGESOQOH',
  title: 'Purge SOQ History',
  help:
    'Removes saves and reports from the history: your own or, with *SAVSYS or *SPLCTL, those of everyone. The saves ' +
    'stay on their devices, and RSTOUTQ can still restore them.',
  params,
  async run(args, context) {
    const { AGE, TODATE, RSTNDX, DEV, RUN } = args;
    if ((AGE ?? TODATE ?? RSTNDX ?? RUN) === undefined) {
      throw missingParameter('AGE', 'One of AGE, TODATE, RSTNDX and RUN must say what to purge.');
    }
    refuseIf(RUN !== undefined && (RSTNDX ?? DEV) !== undefined, 'RUN', RSTNDX ? 'RSTNDX' : 'DEV');
    const [saves, runs] = [await purgeSaves(args, context), await purgeRuns(args, context)];
    if (saves + runs === 0 && (RSTNDX ?? RUN) !== undefined) {
      throw new Failure('GBR3770', `${RSTNDX ? `Save ${RSTNDX}` : `Run ${RUN}`} not purged.`, {
        cause: "It is not on record, is another user's, is still running, or does not meet the other parameters.",
        remedy: 'WRKSOQH lists the saves, and WRKSOQRUN the runs.',
      });
    }
    context.say(
      completion('GBR3771', `${counted(saves, 'save')} and ${counted(runs, 'report')} purged from the history.`),
    );
  },
});
