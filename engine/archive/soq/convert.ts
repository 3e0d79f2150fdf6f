import { posix } from 'node:path';
import { type Command, type Context, command } from '../../cl/command.js';
import { type Args, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { refuseIf } from '../../convert/cpysplf.js';
import { EBCDIC_US, encode, isEbcdic, UTF_8 } from '../../core/ccsid/ccsid.js';
import { information, warning } from '../../core/messages.js';
import { memberPath } from '../../files/members.js';
import { StreamFiles } from '../../files/stream-files.js';
import type { LineDataSettings } from '../../render/line-data/render.js';
import { Trail } from '../../spool/desk/trail.js';
import { ccsidType } from '../../spool/reading-params.js';
import { describeFile, type SpooledFile } from '../../spool/spooled-file.js';
import { allOrChosen } from './choosing.js';
import { CRITERIA, FROM_QUEUES } from './criteria.js';
import { CrossReference, headerRecord, lineDataOf, recordLengthOf, requireWholePages } from './data-files.js';
import {
  type ChosenFiles,
  ONE_FILE,
  OUTPUT_FOR_ONE,
  onFile,
  onQueues,
  type SoqFunction,
  theFile,
} from './functions.js';
import { nextNumber } from './numbers.js';
import { OUTPUT } from './report.js';
import type { Run } from './run.js';

const PARAMS = {
  TYPE: param(type.choice('*ASCII', '*EBCDIC'), {
    prompt: 'Type of data file',
    help: '*ASCII is a text file with CRLF line ends, in TODIR. *EBCDIC is fixed-length records, in TOLIB.',
    default: '*ASCII',
  }),
  TODIR: param(type.orSpecial(type.path, '*HOME'), {
    prompt: 'To folder, for *ASCII',
    help: 'A folder of stream files, which is made if need be. *HOME is /home/ and your name.',
    default: '*HOME',
  }),
  TOLIB: param(type.orSpecial(type.name({ of: '*LIB' }), '*CURLIB'), {
    prompt: 'To library, for *EBCDIC',
    help: 'Greenbar has no database, so a data file is the stream file /QSYS.LIB/library.LIB/name.FILE/name.MBR.',
    default: '*CURLIB',
  }),
  HEADER: param(type.yesOrNo, {
    prompt: 'Header record',
    help: 'With *YES each data file starts with a record that says which spooled file it was.',
    default: '*NO',
  }),
  XREF: param(type.yesOrNo, {
    prompt: 'Cross-reference file',
    help: 'With *YES a CSV file beside the data files says which spooled file each was.',
    default: '*NO',
  }),
  CTLCHAR: param(type.choice('*TYPE', '*NONE', '*FCFC'), {
    prompt: 'Control character',
    help: '*FCFC starts each record with its carriage control. *TYPE is *FCFC for *EBCDIC and *NONE for *ASCII.',
    default: '*TYPE',
    additional: true,
  }),
  CCSID: param(type.orSpecial(ccsidType, '*TYPE'), {
    prompt: 'Coded character set',
    help: '*TYPE is 37 for *EBCDIC and, for *ASCII, 1208: UTF-8, which has every character.',
    default: '*TYPE',
    additional: true,
  }),
};

type Request = Args<typeof PARAMS>;

class Conversion implements SoqFunction {
  readonly kind = '*CVT';
  readonly needs = ['read'] as const;
  readonly place: string;
  private readonly streamFiles: StreamFiles;
  private readonly isRecords: boolean;
  private readonly library: string;
  private readonly lineData: LineDataSettings;

  constructor(
    private readonly request: Request,
    private readonly context: Context,
  ) {
    const { site, session } = context;
    const { TYPE, TODIR, TOLIB, CTLCHAR, CCSID } = request;
    this.isRecords = TYPE === '*EBCDIC';
    refuseIf(this.isRecords && TODIR !== '*HOME', 'TODIR', 'TYPE(*EBCDIC)');
    refuseIf(!this.isRecords && TOLIB !== '*CURLIB', 'TOLIB', 'TYPE(*ASCII)');
    refuseIf(CCSID !== '*TYPE' && isEbcdic(CCSID) !== this.isRecords, 'CCSID', `TYPE(${TYPE})`);
    const usual = this.isRecords ? { ccsid: EBCDIC_US, control: '*FCFC' } : { ccsid: UTF_8, control: '*NONE' };
    this.lineData = {
      control: (CTLCHAR === '*TYPE' ? usual.control : CTLCHAR) === '*FCFC' ? 'fcfc' : 'none',
      ccsid: CCSID === '*TYPE' ? usual.ccsid : CCSID,
      lineEnd: '\r\n',
    };
    this.streamFiles = site.use(StreamFiles);
    this.library = TOLIB === '*CURLIB' ? session.currentLibrary : TOLIB;
    const folder = TODIR === '*HOME' ? `/home/${session.user}` : TODIR;
    this.place = this.streamFiles.normalise(this.isRecords ? `/QSYS.LIB/${this.library}.LIB` : folder);
    this.streamFiles.authorize(session, posix.join(this.place, 'S0000000000'), 'write');
  }

  /** A name that is taken, as in a folder that another site also writes to, is passed over. */
  private freeName(letter: string, pathOf: (name: string) => string): { name: string; path: string } {
    for (;;) {
      const name = `${letter}${String(nextNumber(this.context.site, `data.${letter}`)).padStart(10, '0')}`;
      if (!this.streamFiles.exists(pathOf(name))) return { name, path: pathOf(name) };
    }
  }

  /** With carriage control, the header is a page of its own. */
  private headerOf(file: SpooledFile, name: string): string {
    return this.request.HEADER ? `${this.lineData.control === 'fcfc' ? '1' : ''}${headerRecord(name, file)}` : '';
  }

  private async recordLengthOf(file: SpooledFile, name: string): Promise<number> {
    const header = encode(this.headerOf(file, name), this.lineData.ccsid);
    return Math.max(header.length, await recordLengthOf(file, this.lineData, this.context));
  }

  private async *dataOf(
    file: SpooledFile,
    name: string,
    recordLength: number | undefined,
    warn: (text: string) => void,
  ): AsyncGenerator<Uint8Array> {
    const { ccsid, lineEnd } = this.lineData;
    const header = encode(this.headerOf(file, name).trimEnd(), ccsid);
    if (header.length > 0) {
      yield header;
      yield encode(recordLength ? ' '.repeat(recordLength - header.length) : lineEnd, ccsid);
    }
    yield* lineDataOf(file, { ...this.lineData, recordLength }, this.context, warn);
  }

  private async write(path: string, bytes: AsyncIterable<Uint8Array> | Buffer[]): Promise<void> {
    const { session } = this.context;
    this.streamFiles.authorize(session, path, 'write');
    await this.streamFiles.write(path, bytes, { owner: session.user, replace: false });
  }

  async perform(files: ChosenFiles, run: Run): Promise<void> {
    const { site, session, say } = this.context;
    const crossReference = new CrossReference(['Notes']);
    const pathOf = (name: string): string =>
      this.isRecords ? memberPath({ library: this.library, name }, name) : posix.join(this.place, `${name}.txt`);
    for await (const file of files.each(requireWholePages)) {
      const { name, path } = this.freeName('S', pathOf);
      const notes: string[] = [];
      const warn = (text: string): void => {
        notes.push(text);
        say(warning('GBR0702', `${describeFile(file)}: ${text}`));
      };
      const shortName = this.isRecords ? name : posix.basename(path);
      await run.attempt(file, async () => {
        const recordLength = this.isRecords ? await this.recordLengthOf(file, name) : undefined;
        if (recordLength) notes.push(`RCDLEN(${recordLength})`);
        await this.write(path, this.dataOf(file, name, recordLength, warn));
        crossReference.add(shortName, file, [notes.join(' ')]);
        site.db.transaction(() => {
          site.use(Trail).add(file.id, session.user, 'copied', `To ${path}`);
          run.done(file, [shortName, ...notes].join(' '));
        });
      });
    }
    if (!this.request.XREF || run.row.done === 0) return;
    const { path } = this.freeName('X', (name) => posix.join(this.place, `${name}.csv`));
    await this.write(path, crossReference.bytes());
    say(information('GBR3720', `The cross-reference file is ${path}.`));
  }
}

export const CVTOUTQ: Command = command({
  name: 'CVTOUTQ',
  title: 'Convert Output Queue Files',
  help: 'Copies each spooled file that meets the criteria to a data file of its own, which only you can read.',
  params: { OUTQ: FROM_QUEUES, ...PARAMS, CVTSPLF: allOrChosen('convert'), ...CRITERIA, OUTPUT },
  run: (args, context) =>
    onQueues({ command: CVTOUTQ, args, keyword: 'CVTSPLF' }, context, new Conversion(args, context)),
});

export const CVTSPLF = command({
  name: 'CVTSPLF',
  title: 'Convert Spooled File',
  help: 'Copies a spooled file to a data file, which only you can read. To choose its name, use CPYSPLF.',
  params: { ...ONE_FILE, ...PARAMS, OUTPUT: OUTPUT_FOR_ONE },
  positional: 3,
  run: (args, context) =>
    onFile(theFile(args, context.session, 'read'), args.OUTPUT, context, new Conversion(args, context)),
});
