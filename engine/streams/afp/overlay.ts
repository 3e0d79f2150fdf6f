import { bufferSource } from '../../core/bytes.js';
import type { Graphic, Point, TextRun } from '../../core/page/model.js';
import { Composer } from './composer.js';
import { KIND } from './fields.js';
import { Job } from './job.js';

const USUAL_CCSID = 500;

/** An overlay of the resource folder, drawn by itself with its corner at a point. Nothing if it is not there. */
export async function drawOverlay(
  name: string,
  at: Point,
  resourceFolder: string,
  warn: (text: string) => void,
): Promise<{ runs: TextRun[]; graphics: Graphic[] } | undefined> {
  const options = { format: 'afp', ccsid: USUAL_CCSID };
  const job = new Job({ source: bufferSource(Buffer.alloc(0)), options, resourceFolder, warn });
  if (!(await job.resources.find(KIND.overlay, name))) return undefined;
  const sheet = new Composer(job);
  await sheet.include(KIND.overlay, name, { ...at, rotation: 0 });
  job.reportSkipped();
  return { runs: sheet.drawing.pieces, graphics: sheet.drawing.graphics };
}
