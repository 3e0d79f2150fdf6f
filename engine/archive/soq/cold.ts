import type { Context } from '../../cl/command.js';
import { SystemValues } from '../../cl/system-values.js';
import { refuseIf } from '../../convert/cpysplf.js';
import { documentOf } from '../../convert/documents.js';
import { isEbcdic, UTF_8 } from '../../core/ccsid/ccsid.js';
import { ExportFolder } from './export-folder.js';
import { type Export, exportFiles, textOrRecords } from './exporting.js';
import type { SoqFunction } from './functions.js';
import { QSOQCOLD, type SaveRequest } from './save-params.js';
import { recordStored } from './stored-files.js';

const EXTENSIONS = { '*TEXT': 'txt', '*FCFC': 'fcfc', '*PDF': 'pdf' };

/** @compat SOQ feeds LaserVault and MetaViewer in their own forms. Greenbar writes plain files and a CSV index. */
export function passingToCold(request: SaveRequest, context: Context): SoqFunction {
  const { site, signal } = context;
  const { COLDFMT, CCSID } = request;
  const format = COLDFMT === '*SYSVAL' ? site.use(SystemValues).get(QSOQCOLD) : COLDFMT;
  const ccsid = CCSID === '*TYPE' ? UTF_8 : CCSID;
  refuseIf(format === '*PDF' && CCSID !== '*TYPE', 'CCSID', 'COLDFMT(*PDF)');
  // Fixed-length records have no form feeds, so the pages would run together.
  refuseIf(format === '*TEXT' && isEbcdic(ccsid), 'CCSID', 'COLDFMT(*TEXT)');
  const plan: Export = {
    folder: new ExportFolder('cold', request, context),
    nameOf: ({ name }) => `${name}.${EXTENSIONS[format]}`,
    dataOf: async (file, warn) =>
      format === '*PDF'
        ? { bytes: documentOf(site, file, 'pdf', { signal, warn }) }
        : textOrRecords(file, { control: format === '*FCFC' ? 'fcfc' : 'none', ccsid }, context, warn),
  };
  return {
    kind: '*CS',
    needs: ['read'],
    perform: async (files, run) => recordStored(await exportFiles(files, plan, run), run, request.DLTSPLF),
  };
}
