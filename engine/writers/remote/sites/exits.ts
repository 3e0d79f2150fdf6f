// The two exit programs of a remote writer.
import { explain } from '../../../core/explain.js';
import { Failure } from '../../../core/messages.js';
import { formatQualified, parseQualified } from '../../../core/names.js';
import type { Site } from '../../../core/site.js';
import { runExitProgram } from '../../../jobs/exit-programs.js';
import { fileRow } from '../../../spool/spooled-file.js';
import type { Attempt } from '../../route.js';
import type { RemoteWriter } from './definition.js';
import type { OfferedFile } from './protocol.js';

const CHANGEABLE = ['outq', 'user', 'formType', 'userData', 'copies', 'priority', 'hold', 'save'];

async function ask(site: Site, program: string, input: object, keys: string[], signal: AbortSignal) {
  const output = (await runExitProgram(site, program, input, signal)).trim() || '{}';
  try {
    const answer: Record<string, unknown> = JSON.parse(output);
    if (output.startsWith('{') && Object.keys(answer).every((key) => keys.includes(key))) return answer;
  } catch {
    // The failure below says what is expected.
  }
  throw new Failure('GBR2904', `Exit program ${program} gave an answer that is not understood.`, {
    cause: `It must write nothing, or one JSON object with some of: ${keys.join(', ')}.`,
    remedy: 'Correct the program.',
  });
}

/** The receiver checks the values that come back. */
export async function beforeSending(
  site: Site,
  { name, attributes }: RemoteWriter,
  { file, signal }: Attempt,
  offered: OfferedFile,
): Promise<OfferedFile> {
  if (attributes.BEFOREPGM === '*NONE') return offered;
  const { queue, owner, formType, userData, copies, priority, hold, save } = offered;
  const remote = { outq: formatQualified(queue), user: owner, formType, userData, copies, priority, hold, save };
  const input = { writer: name, file: fileRow(file), remote };
  const {
    outq = remote.outq,
    user = owner,
    ...rest
  } = await ask(site, attributes.BEFOREPGM, input, CHANGEABLE, signal);
  return { ...offered, ...rest, queue: parseQualified(String(outq)), owner: String(user).toUpperCase() };
}

/** Returns whether the file is to stay here. It has arrived by now, so a failure only keeps it. */
export async function afterSending(
  site: Site,
  { name, attributes }: RemoteWriter,
  { file, signal, warn }: Attempt,
  remoteId: number,
): Promise<boolean> {
  if (attributes.AFTERPGM === '*NONE') return false;
  try {
    const input = { writer: name, file: fileRow(file), remoteId };
    return (await ask(site, attributes.AFTERPGM, input, ['keep'], signal)).keep === true;
  } catch (error) {
    signal.throwIfAborted();
    warn(`${explain(error).text} The file is saved.`);
    return true;
  }
}
