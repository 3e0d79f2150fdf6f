import { command } from '../../cl/command.js';
import type { Fact } from '../../cl/views/view.js';
import { HDGSPC } from '../../spool/headings/specifications.js';
import { requireEnrolled, usableEntries } from './authority.js';
import { entryListType, listEntries } from './entry-list.js';
import { findEntries } from './find-entries.js';
import { OnlineFiles } from './online-files.js';
import {
  requireDatabase,
  SEARCH_PARAMS,
  STORED_SEARCH_PARAMS,
  storedSearchNamed,
  typedSearch,
} from './stored-searches.js';

const PRINTED = ['id', 'file', 'user', 'userData', 'pages', 'date', 'keptUntil', 'hold', 'title'];

export const onlineList = entryListType('Display Online Entries', PRINTED);
/** The same, with the place of each hit. */
export const onlineHitList = entryListType('Display Online Entries', [...PRINTED.slice(0, 6), 'page', 'line']);

const WITHOUT_HITS = '(SELECT *, NULL AS hit FROM online_files)';
const WITH_HITS = `(SELECT online_files.*, value AS hit
  FROM json_each(?) AS hits CROSS JOIN online_files ON online_files.id = CAST(hits.key AS INTEGER))`;

export const DSPOLE = command({
  name: 'DSPOLE',
  title: 'Display Online Entries',
  help: 'Lists the entries of the online database that you may see, to view, reprint, mail and change them. They must meet the stored search and all that is typed here.',
  params: {
    SRCHSPEC: STORED_SEARCH_PARAMS.SRCHSPEC,
    ...SEARCH_PARAMS,
    SRCHUSER: STORED_SEARCH_PARAMS.SRCHUSER,
    HDGSPEC: HDGSPC,
  },
  async run(args, context) {
    const { site, session } = context;
    requireEnrolled(session);
    const named = storedSearchNamed(args, session);
    // A default search of a catalog is for the command that lists that catalog.
    const stored = args.SRCHSPEC === '*DFT' && named?.attributes.DB !== '*ONLINE' ? undefined : named;
    if (stored) requireDatabase(stored, '*ONLINE');
    const { conditions, hits } = await findEntries(stored ? [stored.attributes, args] : [args], context);
    const facts: Fact[] = [
      { label: 'Stored search', value: stored?.name ?? '*NONE' },
      ...(args.WORDS === '*NONE' ? [] : [{ label: 'Words', value: args.WORDS }]),
    ];
    return listEntries(hits ? onlineHitList : onlineList, session, {
      from: hits ? WITH_HITS : WITHOUT_HITS,
      fromValues: hits && [JSON.stringify(Object.fromEntries([...hits].map(([id, hit]) => [id, hit ?? null])))],
      where: () => [...(hits ? [] : conditions), usableEntries(session, 'see')],
      order: args.ORDER === '*NEWEST' && stored ? stored.attributes.ORDER : args.ORDER,
      heading: args.HDGSPEC,
      facts: () => facts,
      about: { SEARCH: typedSearch(args) },
      changes: [site.use(OnlineFiles).changed],
      empty: `No online entry that ${session.user} may see meets the search. PUTOLE, or a monitor's ONLINE, adds entries.`,
    });
  },
});
