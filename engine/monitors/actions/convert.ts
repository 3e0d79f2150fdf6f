import { posix } from 'node:path';
import { param } from '../../cl/param.js';
import { template } from '../../cl/types/template.js';
import * as type from '../../cl/types.js';
import { checkDocumentSpecs, DOCUMENT_SPECS } from '../../convert/typed-documents.js';
import { INSERTS_HELP } from '../../core/substitution/substitute.js';
import { rendererFor } from '../../render/renderers.js';
import { writeStreamCopy } from '../stream-copy.js';
import { action } from './action.js';
import { filled } from './inserts.js';

const typeOf = (path: string): string => posix.extname(path).slice(1).toLowerCase() || 'a file with no type';

export const converting = action({
  attributes: {
    TOSTMF: param(type.orSpecial(template(1024, { hint: 'Path', keepsCase: true }), '*NONE'), {
      prompt: 'Convert to stream file',
      help: `Its ending, such as .pdf, .xlsx or .txt, says what it is converted to. It belongs to the monitor's owner. ${INSERTS_HELP}`,
      default: '*NONE',
    }),
    STMFOPT: param(type.choice('*NONE', '*REPLACE'), {
      prompt: 'Stream file option',
      help: 'Whether to replace a file that exists. With *NONE, the report is held if one does.',
      default: '*NONE',
      additional: true,
    }),
    ...DOCUMENT_SPECS,
  },

  check({ TOSTMF, ...specs }, site) {
    if (TOSTMF !== '*NONE') rendererFor(typeOf(TOSTMF));
    checkDocumentSpecs(site, specs);
  },

  steps({ TOSTMF, STMFOPT, ...specs }) {
    if (TOSTMF === '*NONE') return [];
    const copy = { ...specs, type: typeOf(TOSTMF), replace: STMFOPT === '*REPLACE' };
    return [
      {
        key: 'convert',
        text: `Convert it to ${copy.type}`,
        foresee: (turn) => filled(turn, TOSTMF, 'path'),
        // It is safe to repeat: the file is written whole or not at all, and one that is there is replaced or reported.
        async perform(turn, done) {
          await writeStreamCopy(turn.context, turn.file, { ...copy, path: await filled(turn, TOSTMF, 'path') });
          done();
        },
      },
    ];
  },
});
