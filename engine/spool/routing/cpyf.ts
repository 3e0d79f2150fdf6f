import { createReadStream } from 'node:fs';
import { missingParameter } from '../../cl/bind.js';
import { command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { Failure } from '../../core/messages.js';
import { printable } from '../../core/text.js';
import { FileAccess } from '../../files/file-access.js';
import { memberNamedBy } from '../../files/members.js';
import { StreamFiles } from '../../files/stream-files.js';
import { Receiving } from '../receiving.js';
import { DEFAULT_PRINTER_FILE, route } from './route.js';

export const CPYF = command({
  name: 'CPYF',
  title: 'Copy File',
  help: 'Spools a stream file through a printer file, which says where it goes and how it prints.',
  params: {
    FROMFILE: param(type.path, {
      prompt: 'From stream file',
      help: "Its path, such as '/in/june.txt', or the name that CPYSPLF had in TOFILE.",
    }),
    TOFILE: param(type.orSpecial(type.qualifiedName({ of: '*FILE' }), '*PRINT'), {
      prompt: 'To printer file',
      help: '*PRINT is QSYSPRT. Overrides apply.',
      default: '*PRINT',
    }),
    FROMSTMF: param(type.path, { prompt: 'From stream file', help: 'The same as FROMFILE.', additional: true }),
  },
  positional: 2,
  async run({ FROMFILE, FROMSTMF, TOFILE }, { site, session, signal, say }) {
    const path = FROMFILE ?? FROMSTMF;
    if (path === undefined || (FROMFILE && FROMSTMF)) {
      throw missingParameter('FROMFILE', 'The stream file is named once, in FROMFILE or in FROMSTMF.');
    }
    const member = FROMFILE && memberNamedBy(FROMFILE);
    const entry = new FileAccess(session).entry(member && site.use(StreamFiles).exists(member) ? member : path);
    if (entry.isFolder) {
      throw new Failure('GBR2330', `${entry.path} is a folder.`, {
        cause: 'CPYF spools one stream file.',
        remedy: 'Name a file in it. WRKLNK lists them.',
        keyword: 'FROMFILE',
      });
    }
    const { file, hints } = route(session, { printerFile: TOFILE === '*PRINT' ? DEFAULT_PRINTER_FILE : TOFILE, say });
    const extras = { ...file.extras, title: printable(entry.name), origin: `CPYF from ${printable(entry.path)}` };
    async function* bytes(): AsyncGenerator<Buffer> {
      yield* createReadStream(site.use(StreamFiles).hostPath(entry.path), { signal });
    }
    const receiving = site.use(Receiving);
    const spooled = await receiving.submit(bytes(), { ...file, extras }, hints, signal);
    for (const message of receiving.receiptFor(spooled)) say(message);
  },
});
