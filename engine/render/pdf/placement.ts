import type { Page } from '../../core/page/model.js';
import { widthOf } from '../../core/text.js';
import type { RenderSettings } from '../renderer.js';
import { type Placement, placeOnSheet } from '../sheet.js';
import type { PdfLayout } from './settings.js';

const NO_MARGINS = { top: 0, right: 0, bottom: 0, left: 0 };
const USUAL_MARGINS = { top: 18, right: 18, bottom: 18, left: 18 };

function sheetFor(page: Page, settings: RenderSettings, form: [number, number] | undefined): [number, number] {
  const { paper, orientation, margins } = settings.layout ?? {};
  if (paper === 'page' || (!paper && !form && !settings.paper && page.isComposed)) {
    const { top, right, bottom, left } = margins ?? (page.isComposed ? NO_MARGINS : USUAL_MARGINS);
    if (!orientation) return [page.width + left + right, page.height + top + bottom];
  }
  const usual = placeOnSheet(page, settings.paper);
  const own: [number, number] | undefined = page.isComposed && !settings.paper ? [page.width, page.height] : undefined;
  const size = paper === 'page' ? [page.width, page.height] : (paper ?? form ?? own ?? [usual.width, usual.height]);
  const [across, down] = form ?? [page.width, page.height];
  const isLandscape = orientation ? orientation === 'landscape' : across > down;
  const [short, long] = [Math.min(...size), Math.max(...size)];
  return isLandscape ? [long, short] : [short, long];
}

function scaleFor(page: Page, { fit = 'shrink', font }: PdfLayout, width: number, height: number): number {
  const ownSize = page.isComposed ? undefined : page.runs[0]?.font.size;
  const asked = font?.size && ownSize ? font.size / ownSize : 1;
  const whole = Math.min(width / page.width, height / page.height);
  return { shrink: Math.min(asked, whole), page: whole, width: width / page.width, none: asked }[fit];
}

/** Where a page goes on its sheet. `form` is the size of an overlay, which the sheet follows unless told otherwise. */
export function placePage(page: Page, settings: RenderSettings, form?: [number, number]): Placement {
  const { layout } = settings;
  if (!layout && !page.isComposed) return placeOnSheet(page, settings.paper);
  const [width, height] = sheetFor(page, settings, form);
  const { top, right, bottom, left } = layout?.margins ?? (page.isComposed ? NO_MARGINS : USUAL_MARGINS);
  const room = Math.max(1, width - left - right);
  const scale = scaleFor(page, layout ?? {}, room, Math.max(1, height - top - bottom));
  // Margins that were asked for say where the text starts, as it must on a form.
  const spare = layout?.margins ? 0 : Math.max(0, room - page.width * scale) / 2;
  return { width, height, scale, left: left + spare, top };
}

/** Whether some upright text lies beyond the edge of the sheet. */
export function isCutOff({ runs }: Page, { width, height, scale, left, top }: Placement): boolean {
  return runs.some((run) => {
    const length = run.rotation ? 0 : (run.width ?? widthOf(run.text) * (run.font.pitch ?? 0));
    return left + (run.x + length) * scale > width + 1 || top + run.y * scale > height;
  });
}
