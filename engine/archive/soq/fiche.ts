import type { Context } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { arrayRows } from '../../cl/views/array-rows.js';
import { type Column, type ListType, ListView } from '../../cl/views/list.js';
import { EBCDIC_US } from '../../core/ccsid/ccsid.js';
import { Failure, information } from '../../core/messages.js';
import { Spool } from '../../spool/spool.js';
import { describeFile, type SpooledFile, spanOf } from '../../spool/spooled-file.js';
import { ExportFolder } from './export-folder.js';
import { type Export, exportFiles, sequenceOf, textOrRecords } from './exporting.js';
import { type FicheMaster, ficheMasters, userDataOf } from './fiche-masters.js';
import type { SoqFunction } from './functions.js';
import { spoolReport } from './report.js';
import type { SaveRequest } from './save-params.js';
import { recordStored } from './stored-files.js';

const SAMPLE_PAGES = 5;

interface OrderRow {
  index: number;
  pages: number;
  master: FicheMaster;
}

const labelOf = ({ name, attributes: { LABEL } }: FicheMaster): string => (LABEL === '*NAME' ? name : LABEL);

function count(heading: string, help: string, value: (row: OrderRow) => number): Column<OrderRow> {
  return { heading, width: 6, align: 'right', help, value };
}

const serviceOrder: ListType<OrderRow> = {
  title: 'Service Order Information',
  id: (row) => row.index,
  columns: {
    sequence: {
      heading: 'Sequence',
      width: 8,
      help: 'Its place on the medium.',
      value: (row) => sequenceOf(row.index),
    },
    label: { heading: 'Label', width: 17, help: 'The name of its file.', value: (row) => labelOf(row.master) },
    pages: count('Pages', 'How many pages it has.', (row) => row.pages),
    originals: count('Originals', 'How many original fiche are wanted.', (row) => row.master.attributes.ORIGINALS),
    copies: count('Copies', 'How many copy fiche are wanted.', (row) => row.master.attributes.COPIES),
    text: {
      heading: 'Description',
      width: 50,
      help: 'What the report is.',
      value: (row) => row.master.attributes.TEXT,
    },
  },
};

/** It stays on the file's own queue, so that no one new can read it, and held, since that queue may have other forms in. */
function spoolSample(id: number, { site, session, say }: Context): void {
  const file = site.use(Spool).find(id);
  if (!file) return;
  const { name, owner, queue } = file;
  const extras = { title: 'Microfiche sample', origin: `microfiche sample of file ${id}` };
  const request = { name, owner, queue, userData: 'SAMPLE', hold: true, extras, by: session.user };
  const sample = site.use(Spool).create(request, spanOf(file, 1, SAMPLE_PAGES), file.size);
  say(information('GBR3732', `A sample of ${name} is held on ${queue.name}, with id ${sample.id}.`));
}

export function preparingFiche(request: SaveRequest, context: Context): SoqFunction {
  const masters: FicheMaster[] = context.site.use(Definitions).list(ficheMasters);
  const folder = new ExportFolder('fiche', request, context);
  const ccsid = request.CCSID === '*TYPE' ? EBCDIC_US : request.CCSID;

  function masterOf(file: SpooledFile): FicheMaster {
    const master = masters.find((each) => userDataOf(each) === file.userData);
    if (master) return master;
    throw new Failure('GBR3731', `${describeFile(file)} has no microfiche master for user data '${file.userData}'.`, {
      cause: "A file's user data chooses the master that labels and describes it.",
      remedy: 'Create one with CRTFICHE, or leave the file out.',
    });
  }

  function orderFor(files: readonly SpooledFile[]): ListView<OrderRow> {
    const rows = files.map((file, index) => ({ index, pages: file.span.count, master: masterOf(file) }));
    const facts = [
      { label: 'Medium', value: folder.name },
      { label: 'Format', value: `FCFC, CCSID ${ccsid}` },
    ];
    const source = arrayRows(serviceOrder, () => rows);
    return new ListView(serviceOrder, source, { facts: () => facts, empty: 'No file was prepared.' });
  }

  const plan: Export = {
    folder,
    check: masterOf,
    nameOf: (file) => `${labelOf(masterOf(file))}.fcfc`,
    dataOf: (file, warn) => textOrRecords(file, { control: 'fcfc', ccsid }, context, warn),
    papers: (files) => ({ 'service-order.txt': `${serviceOrder.title}\n\n${[...orderFor(files).text()].join('')}` }),
  };
  return {
    kind: '*MF',
    needs: ['read'],
    async perform(chosen, run) {
      const stored = await exportFiles(chosen, plan, run);
      if (stored.length === 0) return;
      const files = stored.map(({ file }) => file);
      for (const file of files) if (masterOf(file).attributes.SAMPLE) spoolSample(file.id, context);
      await recordStored(stored, run, request.DLTSPLF);
      await spoolReport(orderFor(files), 'SOQORDER', context);
    },
  };
}
