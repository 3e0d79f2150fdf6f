import { Definitions } from '../../cl/definitions/definitions.js';
import type { Subject } from '../../cl/subject.js';
import { SYSTEM_OWNER } from '../../security/authority.js';
import { CPYF } from './cpyf.js';
import { DLTOVR, DSPOVR, OVRPRTF } from './override-commands.js';
import { GENERAL_PRINTER_FILES, printerFiles, SYSTEM_PRINTER_FILES } from './printer-files.js';
import { SNDNETSPLF } from './sndnetsplf.js';

export const routing: Subject = {
  schemas: [{ name: 'routing', migrations: ['-- Printer files are definitions, and need no tables.'] }],
  definitions: [printerFiles],
  commands: [OVRPRTF, DLTOVR, DSPOVR, CPYF, SNDNETSPLF],

  install(site) {
    for (const [name, TEXT] of Object.entries(SYSTEM_PRINTER_FILES)) {
      site.use(Definitions).create(printerFiles, { library: 'QSYS', name }, SYSTEM_OWNER, { TEXT });
    }
    for (const [name, TEXT] of Object.entries(GENERAL_PRINTER_FILES)) {
      site.use(Definitions).create(printerFiles, { library: 'QGPL', name }, SYSTEM_OWNER, { TEXT });
    }
  },
};
