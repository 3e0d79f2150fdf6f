// What a form definition adds to each sheet.
import type { Point } from '../../core/page/model.js';
import { KIND } from './fields.js';
import type { Job } from './job.js';
import { type AfpObject, allData, dataOf } from './objects.js';
import { nameAt, recordsOf, s24, u8, unitsAt } from './operands.js';
import { FIRST } from './resources.js';

export interface Side {
  overlays: string[];
  /** The ids of text that is left off. */
  suppressed: number[];
  /** Of the page, from the corner of the sheet. */
  offset: Point;
}

const FIELD = {
  descriptor: 0xa688,
  copies: 0xa288,
  modifications: 0xa788,
  overlays: 0xb1df,
  oldPosition: 0xacaf,
  position: 0xb1af,
};
const KEYWORD = { overlay: 0xf2, suppression: 0xf3, duplex: 0xf4, constantForm: 0xf9, pagesPerSide: 0xfc };
const NOTHING = Buffer.alloc(0);

/** The values of a keyword in the modification that the copy subgroup at `index` uses. */
function valuesOf(map: AfpObject, index: number, keyword: number): number[] {
  const id = recordsOf(dataOf(map, FIELD.copies) ?? NOTHING, 6)[index]?.[5];
  const modification = allData(map, FIELD.modifications).find((data) => data[0] === id) ?? NOTHING;
  return recordsOf(modification, 2, 2).flatMap(([key, value = 0]) => (key === keyword ? [value] : []));
}

function offsetOf(map: AfpObject, index: number): Point {
  const units = unitsAt(dataOf(map, FIELD.descriptor) ?? NOTHING, 0, 2);
  const positions = dataOf(map, FIELD.position);
  const groups = positions ? recordsOf(positions, u8(positions, 1), 1) : [];
  const position = (groups[index] ?? groups[0])?.subarray(1) ?? dataOf(map, FIELD.oldPosition) ?? NOTHING;
  return { x: s24(position, 0) * units.x, y: s24(position, 3) * units.y };
}

function sideOf(map: AfpObject, index: number, job: Job): Side {
  const mapped = dataOf(map, FIELD.overlays) ?? NOTHING;
  const names = new Map(recordsOf(mapped, u8(mapped, 0), 4).map((group) => [u8(group, 0), nameAt(group, 4)]));
  const values = (keyword: number): number[] => valuesOf(map, index, keyword);
  const overlays = values(KEYWORD.overlay).map((id) => names.get(id) ?? `number ${id}`);
  if (values(KEYWORD.pagesPerSide).some((pages) => pages > 1) && overlays.length > 0) {
    job.cannotDraw(`Overlay ${overlays.join(', ')}`, 'it is for a sheet that holds several pages');
    return { overlays: [], suppressed: values(KEYWORD.suppression), offset: { x: 0, y: 0 } };
  }
  return { overlays, suppressed: values(KEYWORD.suppression), offset: offsetOf(map, index) };
}

/** The sides that pages go on in turn, for the first copy. Without a name it is the first map of an inline form. */
export async function sidesOf(name: string | undefined, job: Job): Promise<Side[]> {
  const form = name === undefined ? await job.resources.inline(KIND.formDefinition, FIRST) : undefined;
  const first = form?.parts.find((part): part is AfpObject => 'kind' in part && part.kind === KIND.mediumMap);
  const map = name === undefined ? first : await job.resources.inline(KIND.mediumMap, name);
  if (!map) {
    if (name) job.warn(`Medium map ${name} is not in the file, so any overlays that it calls for are not drawn.`);
    return [];
  }
  const isDuplex = valuesOf(map, 0, KEYWORD.duplex).some((value) => value > 1);
  return (isDuplex ? [0, 1] : [0]).flatMap((index) => {
    const side = sideOf(map, index, job);
    if (!valuesOf(map, index, KEYWORD.constantForm).includes(1)) return [side];
    if (side.overlays.length > 0)
      job.cannotDraw(`Overlay ${side.overlays.join(', ')}`, 'it is for a side that holds no page');
    return [];
  });
}
