import { Failure } from '../../core/messages.js';

/** SpoolOrganizer has two of everything, for tape and for optical discs. Here they differ only in their names. */
export interface MediaKind {
  /** Of its save sets. */
  purpose: 'archive' | 'optical';
  catalog: string;
  /** The start of the names of the commands that write it. */
  prefix: 'ARC' | 'OPT';
  /** As a stored search names its catalog. */
  database: '*ARCCAT' | '*OPTCAT';
}

export const TAPE: MediaKind = { purpose: 'archive', catalog: 'Archive Catalog', prefix: 'ARC', database: '*ARCCAT' };
export const OPTICAL: MediaKind = {
  purpose: 'optical',
  catalog: 'Optical Catalog',
  prefix: 'OPT',
  database: '*OPTCAT',
};

/** SQL over save_sets, or over ENTRIES. */
export const IS_ARCHIVE = "purpose IN ('archive', 'optical')";

/** @compat CL that runs SpoolOrganizer's archive commands monitors one escape, SPO1000, for whatever goes wrong. */
export async function failingAsSpo1000(work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const { id, text, cause, remedy = '' } = error.escape;
    throw new Failure('SPO1000', text, { cause: `${cause} (${id})`, remedy, keyword: error.keyword });
  }
}
