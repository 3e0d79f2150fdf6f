import { type Param, param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { Failure, type Message, warning } from '../../core/messages.js';
import type { Permissions } from '../../files/stream-files.js';
import { identityOf } from '../../security/authority.js';

/** As in a Unix file mode. */
const BITS = {
  // @compat In the manual *DFT also gives everyone all access. These files are payslips, so here it gives them none.
  '*DFT': 0o700,
  '*IRUSR': 0o400,
  '*IWUSR': 0o200,
  '*IXUSR': 0o100,
  '*IRWXU': 0o700,
  '*IRGRP': 0o040,
  '*IWGRP': 0o020,
  '*IXGRP': 0o010,
  '*IRWXG': 0o070,
  '*IROTH': 0o004,
  '*IWOTH': 0o002,
  '*IXOTH': 0o001,
  '*IRWXO': 0o007,
};
type DataAuthority = keyof typeof BITS;
const [READ, WRITE] = [4, 2];

export const DTAAUT: Param<DataAuthority[]> = param(
  type.listOf(type.choice(...(Object.keys(BITS) as DataAuthority[])), 12),
  {
    prompt: 'Data authorities assigned',
    help: 'Who may read (R) and replace (W) the file: you (USR), your group profile (GRP) and everyone (OTH). *DFT is you alone. X has no effect, because nothing runs a stream file.',
    default: '*DFT',
  },
);

function authorityOf(bits: number): Permissions['publicAuthority'] {
  if (bits & READ) return bits & WRITE ? '*RW' : '*R';
  if (!(bits & WRITE)) return '*EXCLUDE';
  throw new Failure('GBR2211', 'Authority to write cannot be given without authority to read.', {
    cause: 'Whoever may replace a stream file may also read it.',
    remedy: 'Add *IRGRP to *IWGRP, or *IROTH to *IWOTH, or leave it out.',
    keyword: 'DTAAUT',
  });
}

export function permissionsFor(
  authorities: readonly DataAuthority[],
  session: Session,
  say: (message: Message) => void,
): Permissions {
  const mode = authorities.reduce((sum, authority) => sum | BITS[authority], 0);
  if ((mode & 0o600) !== 0o600) say(warning('GBR2212', 'The owner of a stream file can always read and replace it.'));
  const permissions = { owner: session.user, publicAuthority: authorityOf(mode) };
  const authority = authorityOf(mode >> 3);
  if (authority === '*EXCLUDE') return permissions;
  const [name] = identityOf(session).groups;
  if (name) return { ...permissions, group: { name, authority } };
  say(warning('GBR2213', `Group authority has no effect, because ${session.user} has no group profile.`));
  return permissions;
}
