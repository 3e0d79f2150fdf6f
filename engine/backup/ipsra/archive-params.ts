import { type SetLocation, STREAM_FILES } from '../../archive/sets/location.js';
import { bindValues } from '../../cl/bind.js';
import type { Context } from '../../cl/command.js';
import { Commands } from '../../cl/commands.js';
import { type Args, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { Failure } from '../../core/messages.js';
import { reportUnused, type Values } from '../commands/shared-params.js';

export const ARCHIVE = param(type.path, { prompt: 'Archive', help: 'The path of the ZIP file.', required: true });

export const ARCHIVE_PLACE = {
  VOL: param(type.orSpecial(type.name({ of: '*VOL' }), '*NONE'), {
    prompt: 'Volume',
    help: 'The volume that the path is on. With *NONE the archive is a stream file.',
    default: '*NONE',
  }),
  TYPARCHFL: param(type.choice('*IFS'), {
    prompt: 'Archive file type',
    help: 'There are no database files to keep an archive in.',
    default: '*IFS',
    additional: true,
  }),
};

export function archiveAt(path: string, { VOL }: Args<typeof ARCHIVE_PLACE>): SetLocation {
  return { volume: VOL === '*NONE' ? STREAM_FILES : VOL, path };
}

/**
 * Reads the save or restore command inside PKZIP or PKUNZIP.
 * @compat Its DEV names no device, and what it says of media is ignored. Unlike iPSRA, this takes values by position.
 */
export async function innerCommand<Kind extends { name: string }>(
  source: string,
  kinds: readonly Kind[],
  keyword: string,
  context: Context,
): Promise<{ kind: Kind; args: Values }> {
  const { command, written } = context.site.use(Commands).parse(source);
  const kind = kinds.find(({ name }) => name === command.name);
  if (!kind || written.has('PASSWORD')) {
    throw new Failure('GBR3870', `${kind ? `PASSWORD of ${kind.name}` : command.name} cannot be used in ${keyword}.`, {
      cause: `It takes ${kinds.map(({ name }) => name).join(', ')}, and the archive has one password.`,
      remedy: `Correct ${keyword}.`,
      keyword,
    });
  }
  if (!written.has('DEV')) written.set('DEV', [{ kind: 'word', text: 'DATA' }]);
  const args = bindValues(command.params, written);
  await reportUnused(command.params, args, context);
  return { kind, args };
}
