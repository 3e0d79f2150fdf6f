import { Definitions } from '../../cl/definitions/definitions.js';
import { type Args, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { formatQualified, type QualifiedName } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import { Queues } from '../../spool/queues.js';
import { requireTrusted, type Steering } from '../../spool/trusted-specs.js';
import { deriveFile } from '../derived-files.js';
import { distributionLists } from '../distribution-lists.js';
import { requireAddTo } from '../queue-use.js';
import { action, type Step } from './action.js';

const queues = (prompt: string, help: string) =>
  param(type.listOf(type.qualifiedName({ of: '*OUTQ' }), 20, '*NONE'), {
    prompt,
    help,
    default: '*NONE',
    additional: true,
  });

const attributes = {
  DSTL: param(type.orSpecial(type.name({ of: distributionLists.type }), '*NONE'), {
    prompt: 'Outq distribution list',
    help: 'Each queue of the list gets a copy. WRKOUTQDST lists them.',
    default: '*NONE',
  }),
  DEV: param(type.orSpecial(type.name({ of: '*DEVD' }), '*NONE'), {
    prompt: 'Print on',
    help: 'This printer gets a copy.',
    default: '*NONE',
  }),
  COPYTO: queues('Copy to queues', 'Each of these queues gets a copy.'),
  RMTOUTQ: queues(
    'Send by remote queues',
    'Each of these queues gets a copy, for its remote writer (STRRMTWTR or STRRMWTR) to send to the other site.',
  ),
};

interface Destination {
  queue: QualifiedName;
  text: string;
  copies?: number | '*SPLF';
  /** The distribution list that names it. */
  list?: Steering;
}

function destinationsOf({ DSTL, DEV, COPYTO, RMTOUTQ }: Args<typeof attributes>, site: Site): Destination[] {
  const list = DSTL === '*NONE' ? undefined : site.use(Definitions).require(distributionLists, DSTL);
  const listed = list?.attributes.TOOUTQ ?? [];
  return [
    ...listed.map(({ queue, copies }) => ({ queue, copies, list, text: `Copy it to ${queue.name}, by list ${DSTL}` })),
    ...COPYTO.map((queue) => ({ queue, text: `Copy it to ${queue.name}` })),
    ...(DEV === '*NONE' ? [] : [{ queue: site.use(Queues).writers.queueOf(DEV), text: `Print it on ${DEV}` }]),
    ...RMTOUTQ.map((queue) => ({ queue, text: `Send it to another site by ${queue.name}` })),
  ];
}

/** Copying, printing and sending to another site are all a copy on a queue, whose writer does the rest. */
export const copying = action({
  attributes,

  check(values, site) {
    for (const { queue } of destinationsOf(values, site)) site.use(Queues).require(queue);
  },

  steps(values, site) {
    const seen: string[] = [];
    return destinationsOf(values, site).map(({ queue, text, list, copies = '*SPLF' }): Step => {
      const name = formatQualified(queue);
      seen.push(name);
      return {
        // Not its place in the list, which changes when an entry is taken out before the file is released.
        key: `copy ${seen.filter((each) => each === name).length} to ${name}`,
        text,
        foresee: async ({ context }) => requireAddTo(context.session, queue) && '',
        apply({ context: { session }, file }) {
          requireTrusted(session, file, list ? [list] : []);
          const draft = {
            ...file,
            queue: requireAddTo(session, queue),
            copies: copies === '*SPLF' ? file.copies : copies,
          };
          deriveFile(session, draft, false);
        },
      };
    });
  },
});
