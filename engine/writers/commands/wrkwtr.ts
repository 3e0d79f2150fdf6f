import { command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { arrayRows } from '../../cl/views/array-rows.js';
import { type Column, type ListType, ListView } from '../../cl/views/list.js';
import { formatQualified, matchesGeneric } from '../../core/names.js';
import { OPERATOR_QUEUE } from '../../jobs/message-queues.js';
import { mayUseFile } from '../../spool/authority.js';
import { Queues } from '../../spool/queues.js';
import { Spool } from '../../spool/spool.js';
import { activityOf, statusOf, type WriterStatus } from '../activity.js';
import { printers, queueOfPrinter } from '../printers.js';
import { type WriterRecord, WriterStore } from '../writer-store.js';
import { Writers } from '../writers.js';

export interface WriterRow {
  /** Empty for a printer that has none. */
  writer: string;
  type: 'PRT' | 'RMT';
  device: string;
  outq: string;
  outqLibrary: string;
  status: WriterStatus;
  formType: string;
  file: string;
  user: string;
  userData: string;
  /** What it is doing, in words. */
  activity: string;
  /** The page that it has reached, or 0. */
  page: number;
  separators: string;
  /** The form type that is in the printer. */
  loadedForm: string;
  /** Where its messages are, and what the one that it waits on is about. */
  messageQueue: string;
  messagesAbout: string;
}

const column = (heading: string, width: number, field: keyof WriterRow, help: string): Column<WriterRow> => ({
  heading,
  width,
  help,
  value: (row) => row[field],
});
const STATUS_HELP =
  'STR is started, HLD is held, and MSGW waits for a reply or for the printer. With END, nothing prints.';

const columns = {
  writer: column('Writer', 10, 'writer', 'The name of the writer.'),
  type: column('Type', 4, 'type', 'PRT is a printer writer, and RMT sends to another system.'),
  device: column('Device', 10, 'device', printers.help),
  queue: column('Queue', 10, 'outq', 'The output queue that it prints from.'),
  library: column('Library', 10, 'outqLibrary', 'The library of that queue.'),
  sts: column('Sts', 4, 'status', STATUS_HELP),
  status: column('Status', 6, 'status', STATUS_HELP),
  formType: column('Form Type', 10, 'formType', 'The form types that it prints.'),
  separators: column('Sep', 5, 'separators', 'How many separator pages print before each file.'),
  loadedForm: column('Loaded', 10, 'loadedForm', 'The form type that is in the printer.'),
  file: column('File', 10, 'file', 'The file that it is printing.'),
  user: column('User', 10, 'user', 'The owner of that file.'),
  userData: column('User Data', 10, 'userData', 'The user data of that file.'),
  activity: column('Activity', 20, 'activity', 'What it is doing, or why it is not printing.'),
};

const id = (row: WriterRow): string => row.device || `writer ${row.writer}`;
export const printerList: ListType<WriterRow> = {
  title: 'Work with All Printers',
  columns,
  id,
  printed: ['device', 'sts', 'queue', 'file', 'user', 'activity'],
};
export const writerList: ListType<WriterRow> = {
  title: 'Work with All Writers',
  columns,
  id,
  printed: ['writer', 'type', 'device', 'queue', 'library', 'status', 'activity'],
};

function rowOf(device: string, record: WriterRecord | undefined, session: Session): WriterRow {
  const { site } = session;
  const writers = site.use(Writers);
  const queue = record?.queue ?? queueOfPrinter(device);
  const inHand = record?.fileId ? site.use(Spool).find(record.fileId) : undefined;
  const file = inHand && mayUseFile(session, inHand, 'see') ? inHand : undefined;
  const isHidden = inHand && !file && record?.question;
  return {
    writer: record?.name ?? '',
    type: record ? writers.kindOf(record).type : 'PRT',
    device,
    outq: queue.name,
    outqLibrary: queue.library,
    status: statusOf(site, record),
    formType: record?.formType ?? '',
    file: file?.name ?? '',
    user: file?.owner ?? '',
    userData: file?.userData ?? '',
    activity: isHidden ? 'Waiting for a reply' : activityOf(site, record),
    page: (inHand && writers.currentPage(inHand.id)) ?? 0,
    separators: String(record?.fileSeparators ?? ''),
    loadedForm: device && site.use(WriterStore).loadedForm(device),
    messageQueue: record?.messageQueue ?? OPERATOR_QUEUE,
    messagesAbout: record?.question ? `file:${record.fileId}` : `writer:${record?.name ?? device}`,
  };
}

export const WRKWTR = command({
  name: 'WRKWTR',
  title: 'Work with Writers',
  help: 'Lists the printers or the started writers, with what each is doing.',
  params: {
    WTR: param(type.orSpecial(type.name({ of: '*DEVD', generic: true }), '*PRT', '*ALL'), {
      prompt: 'Writer',
      help: '*PRT lists every printer, started or not. *ALL or a name lists started writers.',
      default: '*PRT',
    }),
    OUTQ: param(type.orSpecial(type.qualifiedName({ of: '*OUTQ' }), '*ALL'), {
      prompt: 'Output queue',
      help: 'Only the writers of this queue.',
      default: '*ALL',
    }),
  },
  run({ WTR, OUTQ }, { site, session }) {
    const queue = OUTQ === '*ALL' ? undefined : formatQualified(site.use(Queues).require(OUTQ, session));
    const isWanted = (row: WriterRow): boolean =>
      (WTR === '*PRT' || (row.writer !== '' && matchesGeneric(WTR, row.writer))) &&
      (!queue || queue === `${row.outqLibrary}/${row.outq}`);
    const store = site.use(WriterStore);
    const everyPrinter = (): WriterRow[] =>
      site
        .use(Definitions)
        .list(printers)
        .map(({ name }) => rowOf(name, store.onDevice(name), session));
    const everyWriter = (): WriterRow[] => store.all().map((record) => rowOf(record.device ?? '', record, session));
    const rows = (): WriterRow[] => (WTR === '*PRT' ? everyPrinter() : everyWriter()).filter(isWanted);
    const list = WTR === '*PRT' ? printerList : writerList;
    return new ListView(list, arrayRows(list, rows), {
      changes: [site.use(Writers).changed, site.use(Definitions).changed, site.use(Queues).heldOrReleased],
      about: queue ? { OUTQ: queue } : {},
      empty:
        WTR === '*PRT' && !queue
          ? 'There are no printers. F6 or CRTDEVPRT creates one.'
          : `No such writer is started${queue ? ` for ${queue}` : ''}. F22 or STRPRTWTR starts one.`,
    });
  },
});
