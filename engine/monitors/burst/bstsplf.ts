import { type Context, command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { arrayRows } from '../../cl/views/array-rows.js';
import { type ListType, ListView } from '../../cl/views/list.js';
import { completion, counted, Failure, information, warning } from '../../core/messages.js';
import { Outbox } from '../../mail/outbox/outbox.js';
import { addressingOf } from '../../mail/reports/addressing.js';
import { emailSpecNamed } from '../../mail/reports/email-specs.js';
import { FILE_PARAMS, namedFile } from '../../spool/naming.js';
import { describeFile, type SpooledFile } from '../../spool/spooled-file.js';
import { Burst } from './burst.js';
import { type BurstSpec, burstSpecs } from './burst-specs.js';
import { keyless, plannedParts } from './plan.js';

export interface PreviewRow {
  part: number;
  key: string;
  name: string;
  firstPage: number;
  lastPage: number;
  recipients: string[];
  isProtected: boolean;
  /** Why it would be held, or null. */
  held: string | null;
}

export const previewList: ListType<PreviewRow> = {
  title: 'Preview Burst',
  id: (row) => row.part,
  columns: {
    key: { heading: 'Key', width: 12, help: 'The text that its pages share.', value: (row) => row.key },
    firstPage: { heading: 'From', width: 5, align: 'right', help: 'Its first page.', value: (row) => row.firstPage },
    lastPage: { heading: 'To', width: 5, align: 'right', help: 'Its last page.', value: (row) => row.lastPage },
    outcome: {
      heading: 'Goes to',
      width: 44,
      help: 'Its recipients, or why it would be held.',
      value: (row) => (row.held ? `HELD: ${row.held}` : row.recipients.join(' ') || 'Its queue'),
    },
    name: { heading: 'Name', width: 20, help: 'Its title.', value: (row) => row.name },
    isProtected: {
      heading: 'Password',
      width: 8,
      help: 'Whether it is encrypted.',
      value: (row) => (row.isProtected ? 'Yes' : 'No'),
    },
  },
};

export async function previewOf(context: Context, file: SpooledFile, spec: BurstSpec): Promise<PreviewRow[]> {
  const options = emailSpecNamed(context.site, spec.attributes.EMLSPEC);
  const rows: PreviewRow[] = [];
  for await (const { part, draft, firstPage } of plannedParts(context, file, spec)) {
    const row: PreviewRow = {
      part: rows.length + 1,
      key: part.key,
      name: draft.extras.title ?? draft.name,
      firstPage,
      lastPage: firstPage + part.span.count - 1,
      recipients: [],
      isProtected: false,
      held: null,
    };
    rows.push(row);
    try {
      if (part.key === '') throw keyless();
      const addressing = options && addressingOf(context.session, draft, options, part);
      row.recipients = addressing?.recipients.map(({ address }) => address) ?? [];
      row.isProtected = addressing?.password !== undefined;
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      row.held = error.message;
    }
  }
  return rows;
}

export const BSTSPLF = command({
  name: 'BSTSPLF',
  title: 'Burst Spooled File',
  help: 'Splits a report by a burst spec, and mails the parts if the spec says so. The report itself stays as it is.',
  params: {
    ...FILE_PARAMS,
    BSTSPEC: param(type.name({ of: burstSpecs.type }), {
      prompt: 'Burst spec',
      help: 'WRKBSTSPEC lists them.',
      required: true,
    }),
    PREVIEW: param(type.yesOrNo, {
      prompt: 'Only preview',
      help: '*YES lists the parts and their recipients, and makes and sends nothing.',
      default: '*NO',
    }),
  },
  positional: 3,

  async run(args, context) {
    const { site, session, say } = context;
    const file = namedFile(args, session, 'read');
    const spec = site.use(Definitions).require(burstSpecs, args.BSTSPEC);
    if (args.PREVIEW) {
      const rows = await previewOf(context, file, spec);
      const facts = () => [
        { label: 'File', value: file.name },
        { label: 'Parts', value: String(rows.length) },
        { label: 'To be held', value: String(rows.filter(({ held }) => held).length) },
      ];
      const about = { ID: String(file.id), BSTSPEC: spec.name };
      return new ListView(
        previewList,
        arrayRows(previewList, () => rows),
        { facts, about, empty: 'It has no pages.' },
      );
    }
    const { parts, held, pagesDoneBefore } = await new Burst(context, file, spec).run();
    if (pagesDoneBefore > 0)
      say(information('GBR3213', `An earlier burst had dealt with pages 1 to ${pagesDoneBefore}.`));
    say(completion('GBR3214', `${describeFile(file)} burst into ${counted(parts, 'part')}.`));
    if (spec.attributes.EMLSPEC !== '*NONE') for (const message of site.use(Outbox).warnings()) say(message);
    if (held > 0) say(warning('GBR3215', `${counted(held, 'part')} held. WRKHLDRPT says why.`));
    return undefined;
  },
});
