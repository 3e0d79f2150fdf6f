import type { Context } from '../../cl/command.js';
import { Failure } from '../../core/messages.js';
import { SYSTEM_OWNER } from '../../security/authority.js';
import { Readings } from '../../spool/content/readings.js';
import { requireClosed } from '../../spool/open-files/instalments.js';
import { Catalog } from '../sets/catalog.js';
import { withDestination } from '../sets/destination.js';
import { authorizeLocation, describeLocation, type SetLocation, STREAM_FILES } from '../sets/location.js';
import { SaveSets } from '../sets/save-sets.js';
import { LAST_INDEX, locationOf, PURPOSE, volumeOf } from './devices.js';
import type { ChosenFiles, SoqFunction } from './functions.js';
import { nextNumber } from './numbers.js';
import type { Run } from './run.js';
import type { SaveRequest } from './save-params.js';
import { recordStored, type Stored } from './stored-files.js';

/** What a save's `details` hold. */
export type SaveDetails = { text?: string; queue?: string };

/** An index that neither the history nor the volume has, since other sites may save to the same volume. */
function newIndex(request: SaveRequest, { site, session }: Context): Promise<{ index: string; location: SetLocation }> {
  const volume = volumeOf(request, session);
  return withDestination(site, volume, SYSTEM_OWNER, async (destination) => {
    for (let tried = 0; tried < LAST_INDEX; tried++) {
      const index = `I${String(nextNumber(site, 'index', LAST_INDEX)).padStart(5, '0')}`;
      const location = locationOf(index, request, session);
      if (site.use(Catalog).sets('purpose = ? AND label = ?', PURPOSE, index).length > 0) continue;
      if (request.SAVF !== '*NDX' || !(await destination.has(location.path))) return { index, location };
    }
    throw new Failure('GBR3741', 'Every save index is in use.', {
      cause: 'There are 99,999 of them.',
      remedy: 'Purge the history with PURGESOQOH, and use another volume.',
    });
  });
}

/** `queue` is what the history is to say that the files came from. */
export function saving(request: SaveRequest, queue: string, context: Context): SoqFunction {
  const { site, session, signal, progress } = context;
  authorizeLocation(session, locationOf('I00000', request, session), 'write');

  async function save(files: ChosenFiles, run: Run): Promise<Stored[]> {
    const items: Omit<Stored, 'where'>[] = [];
    for await (const file of files.each(requireClosed)) items.push({ file, guardId: run.guardOf(file) });
    if (items.length === 0) return [];
    const { index, location } = await newIndex(request, context);
    const details: SaveDetails = request.TEXT === '*NONE' ? { queue } : { queue, text: request.TEXT };
    await site.use(SaveSets).write({
      ...{ location, purpose: PURPOSE, label: index, by: session.user, details, signal, progress },
      password: request.PASSWORD,
      replace: request.CLEAR === '*ALL',
      hasPdfCopies: request.PDF,
      items: items.map((item) => ({ kind: 'spooledFile', ...item })),
    });
    const where = `${index} ${location.volume === STREAM_FILES ? `in ${describeLocation(location)}` : `on ${location.volume}`}`;
    run.wentTo(where);
    return items.map((item) => ({ ...item, where }));
  }

  return {
    kind: '*SAV',
    needs: ['read'],
    async perform(files, run) {
      // A file that prints, and so goes, after it has been listed must still be there to save.
      const letGo = site.use(Readings).keepAll();
      await recordStored(await save(files, run).finally(letGo), run, request.DLTSPLF);
    },
  };
}
