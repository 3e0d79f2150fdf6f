import { Engine } from '../../engine/engine.js';
import { MENU_COMMANDS } from '../../menus/commands.js';
import type { Output } from '../output.js';
import { handleRequest } from '../server/handle-request.js';
import type { Request } from './protocol.js';

/** Opens a directory for one request, with no background work. Returns nothing if the directory has an owner. */
export async function performAlone(
  directory: string,
  request: Request,
  output: Output,
  input?: AsyncIterable<Buffer>,
): Promise<number | undefined> {
  const engine = await Engine.open(directory, { commands: MENU_COMMANDS });
  if (!engine) return undefined;
  try {
    return await handleRequest(engine.site, request, { output, input, signal: engine.site.stopping });
  } finally {
    await engine.close();
  }
}
