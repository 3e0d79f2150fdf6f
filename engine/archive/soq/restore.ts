import { type Command, type Context, command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { allOf, type Condition } from '../../cl/views/sql-rows.js';
import { Failure } from '../../core/messages.js';
import { OUTQ } from '../../spool/attribute-params.js';
import { isOnAttribute } from '../../spool/criteria.js';
import { Queues } from '../../spool/queues.js';
import { conditionsOf } from '../../spool/selection.js';
import { Catalog, type CataloguedSet } from '../sets/catalog.js';
import { authorizeLocation } from '../sets/location.js';
import type { OpenedSet } from '../sets/opened-set.js';
import { SaveSets } from '../sets/save-sets.js';
import { allOrChosen, ChoiceView, sourceForChoice } from './choosing.js';
import { CRITERIA, type Criteria, FROM_QUEUES, selectionOf } from './criteria.js';
import { conclude, OUTPUT } from './report.js';
import { Restoring } from './restoring.js';
import { Run } from './run.js';
import { findSave, listSaved, SAVE_NAMING, seenIn } from './save-index.js';

const FILES_AT_A_TIME = 200;
const STATUSES = { '*FILE': undefined, '*YES': 'HLD', '*NO': 'RDY' } as const;

/** As SQL over saved_files, where the file's id is `file_id`. */
function conditionsOnSaved(criteria: Criteria, session: Session): Condition[] {
  if (!criteria.WHEN.every(isOnAttribute)) {
    throw new Failure('GBR3764', 'WHEN cannot test the pages of saved files.', {
      cause: 'The save index has their attributes only.',
      remedy: 'Select by attributes, or choose from the list with RSTSPLF(*SELECT).',
      keyword: 'WHEN',
    });
  }
  const { ids, ...selection } = selectionOf(criteria, session);
  const chosen = ids ? [{ sql: 'file_id IN (SELECT value FROM json_each(?))', values: [JSON.stringify(ids)] }] : [];
  return [...conditionsOf(selection), ...chosen];
}

/** A missing medium, a wrong password or the wrong medium is told once, before any file is tried. */
async function opened(set: CataloguedSet, password: string | undefined, context: Context): Promise<OpenedSet> {
  const { site, session, signal } = context;
  authorizeLocation(session, set, 'read');
  const found = site.use(SaveSets).open(set, { password, signal });
  if ((await found.facts()).header.uuid === set.uuid) return found;
  throw new Failure('GBR3765', `${found.name} is not the save ${set.label} of the history.`, {
    cause: 'Another medium is mounted, or another save has been put in its place.',
    remedy: 'Mount the right medium. To restore what is there now, give USEOLHF(*NO) and the device.',
  });
}

const { RSTNDX, DEV, PASSWORD, ...WHEREABOUTS } = SAVE_NAMING;

export const RSTOUTQ: Command = command({
  name: 'RSTOUTQ',
  title: 'Restore Output Queue',
  help: 'Restores the spooled files of a save that meet the criteria, with their jobs, numbers, dates and other attributes.',
  params: {
    RSTNDX,
    DEV,
    TOOUTQ: param(type.orSpecial(OUTQ.type, '*SAVED'), {
      prompt: 'Restore to output queue',
      help: '*SAVED is the queue that each file was on, unless people could now read it there who could not before.',
      default: '*SAVED',
    }),
    HOLD: param(type.choice('*FILE', '*YES', '*NO'), {
      prompt: 'Hold the files',
      help: '*FILE gives each the status that it had, so one that was ready prints again. One that was printing is held.',
      default: '*FILE',
    }),
    ALWDUP: param(type.yesOrNo, {
      prompt: 'Allow duplicates',
      help: 'With *NO a file that is on a queue already is passed over. With *YES it gets a second copy.',
      default: '*NO',
    }),
    RSTSPLF: allOrChosen('restore'),
    ...WHEREABOUTS,
    OUTQ: { ...FROM_QUEUES, prompt: 'Saved from output queue' },
    ...CRITERIA,
    PASSWORD,
    OUTPUT,
  },
  positional: 2,
  async run(args, context) {
    const { site, session, signal, progress } = context;
    const asked = { command: RSTOUTQ, args, keyword: 'RSTSPLF' };
    const source = args.RSTSPLF === '*SELECT' ? sourceForChoice(asked, context) : undefined;
    const conditions = conditionsOnSaved(args, session);
    const queue = args.TOOUTQ === '*SAVED' ? undefined : site.use(Queues).require(args.TOOUTQ, session);
    const set = await findSave(args, context);
    if (source) {
      const options = {
        title: 'Select Spooled Files to Be Restored',
        empty: 'No file that you may see meets the criteria.',
      };
      return new ChoiceView(listSaved(set, conditions, session, options), source);
    }

    const run = new Run('*RST', context, queue?.name ?? '');
    await run.perform(async () => {
      const placement = { queue, from: `save ${set.label}`, status: STATUSES[args.HOLD], allowsDuplicate: args.ALWDUP };
      const restoring = new Restoring(await opened(set, args.PASSWORD, context), placement, run);
      const where = allOf([...seenIn(set, session), ...conditions]);
      const sql = `${where.sql} AND id > ? ORDER BY id LIMIT ${FILES_AT_A_TIME}`;
      for (let after: number | undefined = 0; after !== undefined; ) {
        signal.throwIfAborted();
        progress(`Restored ${run.row.done} of ${set.files}`);
        const items = site.use(Catalog).files(sql, ...where.values, after);
        await restoring.restore(items);
        after = items.at(-1)?.id;
      }
    });
    return conclude(run, { output: args.OUTPUT });
  },
});
