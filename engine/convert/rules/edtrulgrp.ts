import { command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import type { Session } from '../../cl/session.js';
import { Failure } from '../../core/messages.js';
import { linesOf } from '../../core/page/lines.js';
import type { Site } from '../../core/site.js';
import { Workers } from '../../core/workers/pool.js';
import type { Task } from '../../core/workers/task.js';
import type { RulesGroup } from '../../render/tables/rules/rules.js';
import { type PageSpan, storedPages } from '../../spool/content/stored-pages.js';
import { FILE_PARAMS, namedFile } from '../../spool/naming.js';
import { ReportView, requirePages } from '../../spool/report/report-view.js';
import type { SpooledFile } from '../../spool/spooled-file.js';
import type { Rules } from './check.js';
import { GROUP } from './commands.js';
import { decompiled } from './compile.js';
import { rulesGroups } from './groups.js';

const PAGES_LOOKED_AT = 30;

export const suggestTask: Task<PageSpan, RulesGroup> = {
  moduleUrl: import.meta.url,
  name: 'suggestTask',
  async *run(span, { db }) {
    const { suggestRules } = await import('../../render/tables/rules/suggest.js');
    const pages: string[][] = [];
    for await (const page of storedPages(db, { ...span, count: Math.min(span.count, PAGES_LOOKED_AT) })) {
      pages.push(linesOf(page).map(({ text }) => text));
    }
    yield suggestRules(pages);
  },
};

async function detectedRules(site: Site, { span, size }: SpooledFile, signal: AbortSignal): Promise<Rules> {
  for await (const rules of site.use(Workers).run(suggestTask, span, { bytes: size, signal })) return decompiled(rules);
  return { RECORDS: [], FIELDS: [] };
}

/** A report with rules that are being drawn on it. Nothing is stored until `saveCommand` is run. */
export class RulesDraft extends ReportView {
  constructor(
    file: SpooledFile,
    private readonly drawer: Session,
    readonly group: string,
    readonly rules: Rules,
    /** Whether the rules were detected, and so are not yet stored. */
    readonly isDetected: boolean,
  ) {
    super(file, drawer);
  }

  saveCommand({ RECORDS, FIELDS }: Rules): string {
    const verb = this.drawer.site.use(Definitions).find(rulesGroups, this.group) ? 'CHG' : 'CRT';
    const { attributes } = rulesGroups;
    const lists = `RECORDS(${attributes.RECORDS.type.format(RECORDS)}) FIELDS(${attributes.FIELDS.type.format(FIELDS)})`;
    return `${verb}RULGRP RULGRP(${this.group}) ${lists}`;
  }
}

export const EDTRULGRP = command({
  name: 'EDTRULGRP',
  title: 'Edit Rules Group',
  help: 'Draws the rules of a group on a report, with a preview of the table. A new or empty group starts from what is detected automatically.',
  params: {
    RULGRP: { ...GROUP, help: 'The rules group. One that does not exist is created when you save.' },
    ...FILE_PARAMS,
  },
  positional: 4,
  async run(args, { site, session, signal }) {
    const file = namedFile(args, session, 'read');
    requirePages(file);
    if (!session.caller.isInteractive) {
      throw new Failure('GBR3014', 'EDTRULGRP needs a screen.', {
        cause: 'Rules are drawn with the cursor.',
        remedy: 'In a script, use ADDRECRUL and ADDDTARUL.',
      });
    }
    const group = site.use(Definitions).find(rulesGroups, args.RULGRP);
    if (group) rulesGroups.authorize('change', session, group);
    const stored = group?.attributes.RECORDS.length ? group.attributes : undefined;
    return new RulesDraft(file, session, args.RULGRP, stored ?? (await detectedRules(site, file, signal)), !stored);
  },
});
