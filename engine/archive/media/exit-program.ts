import type { Context } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { Failure } from '../../core/messages.js';
import type { QualifiedName } from '../../core/names.js';
import { exitPrograms, runExitProgram } from '../../jobs/exit-programs.js';
import { fileRow, type SpooledFile } from '../../spool/spooled-file.js';

export const EXITPGM = param(type.orSpecial(type.qualifiedName({ of: exitPrograms.type }), '*NONE'), {
  prompt: 'User exit program',
  help: 'Gets each selected file as JSON. It prints *SKIP to leave the file out, and *PROCESS or nothing to archive it. Its library has no effect here.',
  default: '*NONE',
  additional: true,
});

/** Asks whether a file is to be archived. An answer that is not understood ends the run before anything is written. */
export function exitFilter(
  program: QualifiedName | '*NONE',
  command: string,
  { site, session, signal }: Context,
): (file: SpooledFile) => Promise<boolean> {
  if (program === '*NONE') return async () => true;
  const { name } = site.use(Definitions).require(exitPrograms, program.name);
  return async (file) => {
    const output = await runExitProgram(site, name, { command, user: session.user, file: fileRow(file) }, signal);
    const answer = output.trim().toUpperCase();
    if (['', '*PROCESS', '*SKIP'].includes(answer)) return answer !== '*SKIP';
    throw new Failure('GBR3624', `Exit program ${name} gave no clear answer for file ${file.id}.`, {
      cause: 'It must print *SKIP, *PROCESS or nothing. Nothing was archived.',
      remedy: 'Correct the program, and send any other output to standard error.',
      keyword: 'EXITPGM',
    });
  };
}
