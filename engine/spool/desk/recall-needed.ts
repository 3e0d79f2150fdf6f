import type { Context } from '../../cl/command.js';
import type { Wrapper } from '../../cl/commands.js';
import { Failure } from '../../core/messages.js';
import { describeFile, type SpooledFile } from '../spooled-file.js';

/** Stops a command that has come to a file whose data is on a volume. Only callers outside a command ever see it. */
export class RecallNeeded extends Failure {
  constructor(
    readonly file: SpooledFile,
    readonly recall: (context: Context) => Promise<void>,
  ) {
    super('GBR3600', `${describeFile(file)} is archived, and has not been recalled.`, {
      cause: 'Its data is on a volume.',
      remedy: `DSPSPLF ID(${file.id}) recalls it.`,
    });
  }
}

/** Stands around every command. It recalls the file that a command needs, and then runs the command from its start. */
export const waitForRecalls: Wrapper = async ({ context }, proceed) => {
  const recalled = new Set<number>();
  for (;;) {
    try {
      return await proceed();
    } catch (error) {
      if (!(error instanceof RecallNeeded) || recalled.has(error.file.id)) throw error;
      recalled.add(error.file.id);
      await error.recall(context);
    }
  }
};
