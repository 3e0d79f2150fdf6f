import { command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { arrayRows } from '../../cl/views/array-rows.js';
import { type Column, type ListType, ListView } from '../../cl/views/list.js';
import { formatQualified, matchesGeneric } from '../../core/names.js';
import { mayUseFile } from '../../spool/authority.js';
import { Queues } from '../../spool/queues.js';
import { Spool } from '../../spool/spool.js';
import { type Printer, printers, queueOfPrinter } from '../printers.js';
import { WriterStore } from '../writer-store.js';
import { Writers } from '../writers.js';

export interface WriterRow {
  /** Empty for a printer that has none. */
  writer: string;
  type: 'PRT';
  device: string;
  outq: string;
  outqLibrary: string;
  status: 'STR' | 'END';
  formType: string;
  file: string;
  user: string;
  userData: string;
  /** What it is doing, in words. */
  activity: string;
}

const column = (heading: string, width: number, field: keyof WriterRow, help: string): Column<WriterRow> => ({
  heading,
  width,
  help,
  value: (row) => row[field],
});
const STATUS_HELP = 'STR is started. END means that no writer is running, so nothing prints.';

const columns = {
  writer: column('Writer', 10, 'writer', 'The name of the writer.'),
  type: column('Type', 4, 'type', 'PRT is a printer writer.'),
  device: column('Device', 10, 'device', printers.help),
  queue: column('Queue', 10, 'outq', 'The output queue that it prints from.'),
  library: column('Library', 10, 'outqLibrary', 'The library of that queue.'),
  sts: column('Sts', 4, 'status', STATUS_HELP),
  status: column('Status', 6, 'status', STATUS_HELP),
  formType: column('Form Type', 10, 'formType', 'The form types that it prints.'),
  file: column('File', 10, 'file', 'The file that it is printing.'),
  user: column('User', 10, 'user', 'The owner of that file.'),
  userData: column('User Data', 10, 'userData', 'The user data of that file.'),
  activity: column('Activity', 20, 'activity', 'What it is doing, or why it is not printing.'),
};

const id = (row: WriterRow): string => row.device;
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

function rowOf({ name: device }: Printer, session: Session): WriterRow {
  const { site } = session;
  const record = site.use(WriterStore).onDevice(device);
  const queue = record?.queue ?? queueOfPrinter(device);
  const inHand = record?.fileId ? site.use(Spool).find(record.fileId) : undefined;
  const file = inHand && mayUseFile(session, inHand, 'see') ? inHand : undefined;
  const activity = (): string => {
    if (!record) return 'Not started';
    if (!site.isServing) return 'Greenbar is not running';
    const trouble = site.use(Writers).troubleOf(record.name);
    if (trouble) return trouble;
    if (inHand)
      return `Page ${site.use(Writers).currentPage(inHand.id) ?? 1} of ${inHand.span.count}${record.isEnding ? ', then ending' : ''}`;
    return site.use(Queues).stateOf(queue).heldBy === null ? 'Waiting for a file' : 'Its queue is held';
  };
  return {
    writer: record?.name ?? '',
    type: 'PRT',
    device,
    outq: queue.name,
    outqLibrary: queue.library,
    status: record ? 'STR' : 'END',
    formType: record ? '*ALL' : '',
    file: file?.name ?? '',
    user: file?.owner ?? '',
    userData: file?.userData ?? '',
    activity: activity(),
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
    const rows = (): WriterRow[] =>
      site
        .use(Definitions)
        .list(printers)
        .map((printer) => rowOf(printer, session))
        .filter(isWanted);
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
