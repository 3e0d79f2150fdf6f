import { command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { type Args, given, type Param, type Params, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { arrayRows } from '../../cl/views/array-rows.js';
import { type ListType, ListView } from '../../cl/views/list.js';
import { completion, counted, Failure } from '../../core/messages.js';
import { formatQualified } from '../../core/names.js';
import { expiryAsked } from '../timing-params.js';
import { ALL_PRINTER_FILES, type Override, Overrides } from './overrides.js';
import { checkPrinterFile, PRINTER_FILE_PARAMS, printerFiles } from './printer-files.js';

/** The same parameters without their defaults, so that what is left out stays as the printer file has it. */
function withoutDefaults<Declared extends Params>(
  params: Declared,
): { [Keyword in keyof Declared]: Param<Args<Declared>[Keyword] | undefined> } {
  const entries = Object.entries(params).map(([keyword, declared]) => [keyword, { ...declared, default: undefined }]);
  return Object.fromEntries(entries);
}

const overridden = type.orSpecial(type.name({ of: '*FILE' }), ALL_PRINTER_FILES);

export const OVRPRTF = command({
  name: 'OVRPRTF',
  title: 'Override with Printer File',
  help: 'Changes how a printer file routes and prints, for this job only, until DLTOVR or the end of the job.',
  params: {
    FILE: param(overridden, {
      prompt: 'File being overridden',
      help: 'The name of a printer file, or *PRTF for all that have no override of their own.',
      required: true,
    }),
    TOFILE: param(type.orSpecial(type.qualifiedName({ of: '*FILE' }), '*FILE'), {
      prompt: 'Overriding to printer file',
      help: 'Another printer file to use in its place.',
      default: '*FILE',
    }),
    ...withoutDefaults(PRINTER_FILE_PARAMS),
    SPLFNAME: param(type.orSpecial(type.name(), '*FILE'), {
      prompt: 'Spooled file name',
      help: "The name of the files that it makes. *FILE is the printer file's.",
      default: '*FILE',
      additional: true,
    }),
    SECURE: param(type.yesOrNo, {
      prompt: 'Secure from other overrides',
      help: 'With *YES, overrides that have OVRSCOPE(*JOB) do not apply on top of this one.',
      default: '*NO',
      additional: true,
    }),
    OVRSCOPE: param(type.choice('*ACTGRPDFN', '*CALLLVL', '*JOB'), {
      prompt: 'Override scope',
      help: '*ACTGRPDFN and *CALLLVL are the same here. An override with *JOB stands outside them, and wins where they differ.',
      default: '*ACTGRPDFN',
      additional: true,
    }),
  },
  positional: 3,
  run({ FILE, TOFILE, SPLFNAME, SECURE, OVRSCOPE, ...rest }, { site, session, say }) {
    const values = given({ ...rest, EXPDATE: expiryAsked(rest.EXPDATE, rest.DAYS) });
    checkPrinterFile(values);
    const toFile = TOFILE === '*FILE' ? undefined : site.use(Definitions).require(printerFiles, TOFILE, session);
    session.use(Overrides).add({
      file: FILE,
      level: OVRSCOPE === '*JOB' ? '*JOB' : '*CALLLVL',
      isSecure: SECURE,
      toFile: toFile && { library: toFile.library, name: toFile.name },
      spooledName: SPLFNAME === '*FILE' ? undefined : SPLFNAME,
      values,
    });
    say(completion('GBR2312', `${FILE} is overridden, for this job only.`));
  },
});

export const DLTOVR = command({
  name: 'DLTOVR',
  title: 'Delete Override',
  help: 'Ends overrides that OVRPRTF made in this job.',
  params: {
    FILE: param(type.orSpecial(type.listOf(overridden, 50), '*ALL'), {
      prompt: 'Overridden file',
      help: 'The names that were given to OVRPRTF, or *ALL.',
      required: true,
    }),
    LVL: param(type.choice('*ACTGRPDFN', '*', '*JOB'), {
      prompt: 'Call level',
      help: '*JOB is for overrides that have OVRSCOPE(*JOB). The other two values are for the rest.',
      default: '*ACTGRPDFN',
    }),
  },
  positional: 2,
  run({ FILE, LVL }, { session, say }) {
    const overrides = session.use(Overrides);
    const isAtLevel = ({ level }: Override): boolean => (level === '*JOB') === (LVL === '*JOB');
    const present = overrides.all.filter(isAtLevel).map(({ file }) => file);
    const names = FILE === '*ALL' ? present : FILE;
    const missing = names.find((name) => !present.includes(name));
    if (missing) {
      throw new Failure('CPF9841', `No override of ${missing} is at that level.`, {
        cause: 'An override lasts only as long as its job, and one with OVRSCOPE(*JOB) needs LVL(*JOB).',
        remedy: 'DSPOVR lists them.',
        keyword: 'FILE',
      });
    }
    overrides.remove((override) => isAtLevel(override) && names.includes(override.file));
    say(completion('GBR2313', `${counted(names.length, 'override')} deleted.`));
  },
});

export interface OverrideRow {
  file: string;
  level: string;
  /** As CL. */
  keywords: string;
}

export const overrideList: ListType<OverrideRow> = {
  title: 'Display File Overrides',
  id: (row) => `${row.file} ${row.level}`,
  columns: {
    file: { heading: 'File', width: 10, help: 'The printer file, or *PRTF for all.', value: (row) => row.file },
    level: {
      heading: 'Level',
      width: 8,
      help: '*JOB wins over *CALLLVL, unless that is secure.',
      value: (row) => row.level,
    },
    keywords: { heading: 'Keyword Specifications', width: 50, help: 'What it changes.', value: (row) => row.keywords },
  },
};

function rowOf({ file, level, isSecure, toFile, spooledName, values }: Override): OverrideRow {
  const params: Params = PRINTER_FILE_PARAMS;
  const keywords = [
    toFile && `TOFILE(${formatQualified(toFile)})`,
    ...Object.entries(values).map(([keyword, value]) => `${keyword}(${params[keyword]?.type.format(value)})`),
    spooledName && `SPLFNAME(${spooledName})`,
    isSecure && 'SECURE(*YES)',
  ];
  return { file, level, keywords: keywords.filter(Boolean).join(' ') };
}

export const DSPOVR = command({
  name: 'DSPOVR',
  title: 'Display Override',
  help: "Lists this job's overrides of printer files.",
  params: {
    FILE: param(type.orSpecial(overridden, '*ALL'), {
      prompt: 'File being overridden',
      help: 'Only the overrides of that file, with those for *PRTF.',
      default: '*ALL',
    }),
  },
  run({ FILE }, { session }) {
    const isMeant = ({ file }: Override): boolean => FILE === '*ALL' || file === FILE || file === ALL_PRINTER_FILES;
    const rows = (): OverrideRow[] => session.use(Overrides).all.filter(isMeant).map(rowOf);
    const empty = 'This job has no such overrides. F6 or OVRPRTF makes one.';
    return new ListView(overrideList, arrayRows(overrideList, rows), { empty });
  },
});
