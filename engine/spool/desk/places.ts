import type { Context } from '../../cl/command.js';
import type { Actor } from '../../security/authority.js';
import type { FileUse } from '../queue-authority.js';
import type { SpooledFile } from '../spooled-file.js';
import type { PageMatch } from './search/match-pages.js';
import type { Query } from './search/query.js';

/** A file, wherever it is. */
export interface Located {
  file: SpooledFile;
  /** False when only the record of it is left. */
  hasData: boolean;
  /** Present while its data is on a volume, and `file.span` leads nowhere. Once it has run, find the file again. */
  recall?(context: Context): Promise<void>;
  permits(actor: Actor, use: FileUse): boolean;
  /** Whether its own queue is still as `safe` for it as it was, has `changed` its authority, or is `gone`. */
  wayBack(): 'safe' | 'changed' | 'gone';
}

/** A file that a search has found, or one whose pages the user may not search. */
export type Finding =
  | {
      kind: 'found';
      file: SpooledFile;
      /** "queued", "printed", "deleted" and the like. */
      where: string;
      /** Whether its attributes alone hold all the words. */
      isByAttributes: boolean;
      match?: PageMatch;
    }
  | { kind: 'restricted' | 'unreadable' };

/** Somewhere that files are kept: the queues, the reprint bin, an archive. */
export interface FilePlace {
  find(id: number): Located | undefined;
  /**
   * Newest first, and only what the user may see. Pages count only if the user may read them.
   * `scanFiles` does it by reading every page; a place that has an index can give it fewer files, or answer by itself.
   */
  search(query: Query, context: Context): AsyncIterable<Finding>;
}

/** Where FNDSPLF, RPRSPLF and DSPSPLF look. A higher subject adds its own in its `connect`. */
export class Places {
  readonly all: FilePlace[] = [];

  add(place: FilePlace): void {
    this.all.push(place);
  }

  /** The first place that has the file's data at hand, or can recall it, or has a record of it. Places can differ in
   * whom they let in, so it takes one that `permits` if there is any, and otherwise checks no authority. */
  find(id: number, permits: (located: Located) => boolean = () => true): Located | undefined {
    const all = this.all.flatMap((place) => place.find(id) ?? []);
    const found = all.length > 1 && all.some(permits) ? all.filter(permits) : all;
    const withData = found.filter(({ hasData }) => hasData);
    return withData.find(({ recall }) => !recall) ?? withData[0] ?? found[0];
  }
}
