import { Failure } from '../core/messages.js';
import { POINTS_PER_INCH } from '../core/page/model.js';
import type { Database } from '../core/store/database.js';
import { type Form, isTwoSided, type Overlay, type Printing } from '../render/impose/settings.js';
import { resourceFolderOf } from '../spool/content/stored-pages.js';

async function formOf(db: Database, overlay: Overlay, warn: (text: string) => void): Promise<Form> {
  const { drawOverlay } = await import('../streams/afp/overlay.js');
  const { name } = overlay.resource;
  const at = { x: overlay.across * POINTS_PER_INCH, y: overlay.down * POINTS_PER_INCH };
  const form = await drawOverlay(name, at, resourceFolderOf(db), warn);
  if (form) return form;
  // An invoice without its form is not an invoice, so the file is held and not printed bare.
  throw new Failure('GBR4701', `Overlay ${name} is not in the AFP resource folder.`, {
    cause: 'FRONTOVL or BACKOVL of the spooled file names it.',
    remedy: 'Put it in afp-resources in the data directory, or take it off with CHGSPLFA. Then release the file.',
  });
}

/** Draws the overlays that the settings name. */
export async function withForms(db: Database, printing: Printing, warn: (text: string) => void): Promise<Printing> {
  const { frontOverlay, backOverlay = frontOverlay } = printing;
  if (printing.backOverlay && !isTwoSided(printing)) warn('BACKOVL had no effect: it needs DUPLEX.');
  const front = frontOverlay && (await formOf(db, frontOverlay, warn));
  const back = backOverlay && isTwoSided(printing) ? await formOf(db, backOverlay, warn) : undefined;
  return { ...printing, forms: { front, back } };
}
