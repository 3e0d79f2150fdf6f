import { command } from '../cl/command.js';
import { param } from '../cl/param.js';
import * as type from '../cl/types.js';
import { completion, counted, warning } from '../core/messages.js';
import { StreamFiles } from '../files/stream-files.js';
import { FILE_PARAMS, namedFile } from '../spool/naming.js';
import { requirePages } from '../spool/report/report-view.js';
import { describeFile } from '../spool/spooled-file.js';
import { documentOf } from './documents.js';

const { FILE, ...REST_OF_NAME } = FILE_PARAMS;

export const CPYSPLF = command({
  name: 'CPYSPLF',
  title: 'Copy Spooled File',
  help: 'Copies a spooled file to a stream file, as text or as a PDF. The copy belongs to you, and no one else can read it.',
  params: {
    FILE,
    TOFILE: param(type.choice('*TOSTMF'), {
      prompt: 'To database file',
      help: 'Greenbar has no database files, so the copy always goes to the stream file in TOSTMF.',
      default: '*TOSTMF',
      additional: true,
    }),
    ...REST_OF_NAME,
    TOSTMF: param(type.path, {
      prompt: 'To stream file',
      help: 'The path of the copy, under ifs/ in the data directory. Missing folders are made.',
      required: true,
    }),
    WSCST: param(type.choice('*NONE', '*PDF'), {
      prompt: 'Workstation customizing object',
      help: '*NONE gives UTF-8 text, and *PDF a searchable PDF.',
      default: '*NONE',
    }),
    STMFOPT: param(type.choice('*NONE', '*REPLACE'), {
      prompt: 'Stream file option',
      help: 'Whether to replace a file that exists.',
      default: '*NONE',
    }),
  },
  positional: 4,
  async run(args, { site, session, signal, say, progress }) {
    const file = namedFile(args, session, 'read');
    requirePages(file);
    const files = site.use(StreamFiles);
    const path = files.normalise(args.TOSTMF);
    files.authorize(session, path, 'write');
    const document = documentOf(site, file, args.WSCST === '*PDF' ? 'pdf' : 'txt', {
      signal,
      onPages: (pages) => progress(`Page ${pages} of ${file.span.count}`),
      warn: (text) => say(warning('GBR0702', text)),
    });
    await files.write(path, document, { owner: session.user, replace: args.STMFOPT === '*REPLACE' });
    say(completion('CPC3309', `${describeFile(file)} copied to ${path}: ${counted(file.span.count, 'page')}.`));
  },
});
