import { command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { noEffect } from '../../cl/no-effect.js';
import { param } from '../../cl/param.js';
import { SystemValues } from '../../cl/system-values.js';
import * as type from '../../cl/types.js';
import { completion, counted, Failure, information, type Message } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { initialAttributes } from '../../jobs/job-attributes.js';
import { MessageQueues } from '../../jobs/message-queues.js';
import { QSYSNAME } from '../../jobs/system-values.js';
import { userProfiles } from '../../security/profiles.js';
import { Trail } from '../desk/trail.js';
import { FILE_PARAMS, namedFile } from '../naming.js';
import { requireQueueUse } from '../queue-authority.js';
import { Spool } from '../spool.js';
import { describeFile, type SpooledFile } from '../spooled-file.js';
import { destinationOf, queueAt } from './destination.js';

const recipient = type.elements({
  user: { type: type.userName, prompt: 'User ID' },
  address: { type: type.orSpecial(type.name(), '*LOCAL'), prompt: 'Address', default: '*LOCAL' },
});

function requireThisSite(address: string, site: Site): void {
  const name = site.use(SystemValues).get(QSYSNAME);
  if (address === '*LOCAL' || address === name) return;
  throw new Failure('CPF8068', `Address ${address} is not this system, which is ${name}.`, {
    cause: 'SNDNETSPLF reaches the users of this site only.',
    remedy: 'Leave the address out. For another system, use SNDTCPSPLF or a remote output queue.',
    keyword: 'TOUSRID',
  });
}

function deliver(site: Site, file: SpooledFile, user: string, by: string, say: (message: Message) => void): void {
  site.use(Definitions).require(userProfiles, user);
  const job = initialAttributes(site, { user });
  const queue = queueAt(site, destinationOf({ OUTQ: '*JOB', DEV: '*JOB', SPOOL: true }, job), say);
  requireQueueUse({ site, user }, queue);
  const { name, formType, userData, copies } = file;
  const extras = { ...file.extras, notify: undefined, origin: `SNDNETSPLF of file ${file.id} by ${by}` };
  const request = { name, owner: user, by, queue, formType, userData, copies, priority: job.outputPriority, extras };
  const copy = site.use(Spool).create(request, file.span, file.size);
  site.use(Trail).add(file.id, by, 'sent', `To ${user}, as file ${copy.id}`);
  const news = information('GBR2331', `${by} has sent you ${name}. It is on ${queue.name}, with id ${copy.id}.`);
  site.use(MessageQueues).send(news, { queue: user, sender: by });
}

const { FILE, ...NAMING } = FILE_PARAMS;

export const SNDNETSPLF = command({
  name: 'SNDNETSPLF',
  title: 'Send Network Spooled File',
  help: 'Gives other users a copy of a spooled file. It is theirs, goes where their output goes, and prints if that has a writer.',
  params: {
    FILE,
    TOUSRID: param(type.listOf(recipient, 50), {
      prompt: 'To user',
      help: "Each is a user profile and, if you like, this system's name: TOUSRID((ALICE) (BOB GREENBAR)).",
      required: true,
    }),
    ...NAMING,
    DTAFMT: noEffect('Data format', 'the copy has all the data and attributes'),
    CLASS: noEffect('VM/MVS class', 'the file stays on this system'),
    SNDPTY: noEffect('Send priority', 'the copy is made at once'),
  },
  positional: 4,
  run(args, { site, session, say }) {
    const file = namedFile(args, session, 'read');
    for (const { address } of args.TOUSRID) requireThisSite(address, site);
    const users = [...new Set(args.TOUSRID.map(({ user }) => user))];
    const warnings: Message[] = [];
    site.db.transaction(() => {
      for (const user of users) deliver(site, file, user, session.user, (message) => warnings.push(message));
    });
    warnings.forEach(say);
    say(
      completion(
        'GBR2332',
        `${describeFile(file)} sent to ${users.length === 1 ? users[0] : counted(users.length, 'user')}.`,
      ),
    );
  },
});
