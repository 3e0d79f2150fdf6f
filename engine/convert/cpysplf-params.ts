import { param } from '../cl/param.js';
import * as type from '../cl/types.js';
import { PAGERANGE } from '../spool/attribute-params.js';
import { FILE_PARAMS } from '../spool/naming.js';
import { ccsidType, READING_PARAMS } from '../spool/reading-params.js';

const { FILE, ...REST_OF_NAME } = FILE_PARAMS;

export const CPYSPLF_PARAMS = {
  FILE,
  TOFILE: param(type.orSpecial(type.qualifiedName(), '*TOSTMF'), {
    prompt: 'To database file',
    help:
      'With *TOSTMF the copy goes to the path in TOSTMF. Greenbar has no database, so a name stands for the stream ' +
      'file /QSYS.LIB/library.LIB/file.FILE/member.MBR.',
    default: '*TOSTMF',
    additional: true,
  }),
  ...REST_OF_NAME,
  TOSTMF: param(type.path, {
    prompt: 'To stream file',
    help: 'The path of the copy, under ifs/ in the data directory. Missing folders are made.',
  }),
  WSCST: param(type.choice('*NONE', '*PDF', '*ASIS'), {
    prompt: 'Workstation customizing object',
    help: '*NONE gives text, *PDF a searchable PDF, and *ASIS the bytes as they arrived.',
    default: '*NONE',
  }),
  STMFOPT: param(type.choice('*NONE', '*REPLACE', '*ADD'), {
    prompt: 'Stream file option',
    help: 'What to do if the stream file exists: refuse, replace it, or add the text at its end.',
    default: '*NONE',
  }),
  PAGERANGE: { ...PAGERANGE, prompt: 'Page range to copy', help: 'The first and the last page to copy.' },
  CTLCHAR: param(type.choice('*NONE', '*FCFC', '*PRTCTL'), {
    prompt: 'Control character',
    help:
      '*NONE puts a form feed between pages. *FCFC starts each line with one character of carriage control, and ' +
      '*PRTCTL with four. Both keep bold and underline, and give the same pages when they are submitted again.',
    default: '*NONE',
  }),
  CCSID: param(ccsidType, {
    prompt: 'Coded character set of copy',
    help: 'The code page of the text. 1208 is UTF-8, which has every character.',
    default: '1208',
    additional: true,
  }),
  ENDLINFMT: param(type.choice('*LF', '*CRLF'), {
    prompt: 'End of line characters',
    help: '*LF is usual on Linux, and *CRLF on Windows.',
    default: '*LF',
    additional: true,
  }),
  RCDLEN: param(type.orSpecial(type.integer(1, 32_767), '*NONE'), {
    prompt: 'Record length',
    help: 'Pads each line to this length, with its carriage control, and leaves out line ends and form feeds.',
    default: '*NONE',
    additional: true,
  }),
  CHLVAL: {
    ...READING_PARAMS.CHLVAL,
    help: 'With CTLCHAR(*FCFC), a line that is given a channel from 2 to 12 gets a skip to it, as in CHLVAL((2 20)).',
  },
  TOMBR: param(type.orSpecial(type.name(), '*FIRST'), {
    prompt: 'To member',
    help: 'For a name in TOFILE. *FIRST is the member that has the name of the file.',
    default: '*FIRST',
    additional: true,
  }),
  MBROPT: param(type.choice('*REPLACE', '*ADD'), {
    prompt: 'Replace or add records',
    help: 'For a name in TOFILE: what to do if the member exists.',
    default: '*REPLACE',
    additional: true,
  }),
};
