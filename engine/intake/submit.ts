import { parseValue } from '../cl/bind.js';
import { given, type Param } from '../cl/param.js';
import type { Session } from '../cl/session.js';
import * as type from '../cl/types.js';
import type { Bytes } from '../core/atomic-file.js';
import type { Message } from '../core/messages.js';
import { parseQualified, toName } from '../core/names.js';
import { printable } from '../core/text.js';
import { requireSpecial } from '../security/authority.js';
import { FORMTYPE, USRDTA } from '../spool/attribute-params.js';
import { OpenFiles } from '../spool/open-files/open-files.js';
import { DEFAULT_PRINTER_FILE, route } from '../spool/routing/route.js';
import type { SpooledFile } from '../spool/spooled-file.js';
import type { Hints } from '../streams/format.js';

/** The flags of `greenbar submit`. */
export interface Submission {
  /** The name of the file that the bytes come from. */
  title?: string;
  outq?: string;
  /** The printer file that routes it. The other flags win over its attributes. */
  prtf?: string;
  notify?: boolean;
  name?: string;
  user?: string;
  usrdta?: string;
  formtype?: string;
  hold?: boolean;
  save?: boolean;
  hints?: Hints;
}

/** @compat IBM i's name for output that has no other. */
export const DEFAULT_FILE_NAME = 'QSYSPRT';

/** A spooled file's name for a title, which is often the path of a file. */
export function fileNameFor(title: string | undefined): string {
  const base = (title ?? '').replace(/^.*[\\/]/, '').replace(/(?<=.)\.[a-z0-9]{1,5}$/i, '');
  return toName(base, DEFAULT_FILE_NAME);
}

/** A user's name as a sender gives it, which grants nothing. Windows puts a domain in front. */
export function ownerFor(user: string | undefined): string {
  return toName((user ?? '').replace(/^.*\\/, ''), 'QUSER', type.USER_LENGTH);
}

function checked<Value>(flag: string, declared: Param<Value>, text: string | undefined): Value | undefined {
  if (text === undefined) return undefined;
  const isSpecial = declared.type.shape.special.includes(text.toUpperCase());
  return parseValue(flag, declared, [{ kind: isSpecial ? 'word' : 'string', text }]);
}

export function submit(
  session: Session,
  bytes: Bytes,
  submission: Submission,
  signal?: AbortSignal,
  say: (message: Message) => void = () => {},
): Promise<SpooledFile> {
  const { site } = session;
  const { title, outq, prtf, notify, name, user, usrdta, formtype, hold, save, hints } = submission;
  const owner = user === undefined ? session.user : ownerFor(user);
  if (owner !== session.user) requireSpecial(session, "spool a file in another user's name", '*SPLCTL');
  const printerFile = prtf === undefined ? DEFAULT_PRINTER_FILE : parseQualified(prtf);
  const queue = outq === undefined ? undefined : parseQualified(outq);
  const routed = route(session, { printerFile, onBehalfOf: owner, queue, waitsByDefault: prtf === undefined, say });
  const flags = given({
    name: name === undefined ? (prtf === undefined ? fileNameFor(title) : undefined) : toName(name, DEFAULT_FILE_NAME),
    userData: checked('--usrdta', USRDTA, usrdta),
    formType: checked('--formtype', FORMTYPE, formtype?.toUpperCase()),
    hold,
    save,
  });
  const described = { title: printable(name ?? title ?? '') || undefined, origin: 'greenbar submit' };
  const file = { ...routed.file, ...flags, extras: { ...routed.file.extras, ...described, ...given({ notify }) } };
  const told = given({ ...hints, format: hints?.format === 'auto' ? undefined : hints?.format });
  return site.use(OpenFiles).submit(bytes, file, { ...routed.hints, ...told }, signal);
}
