import { type Context, command } from '../cl/command.js';
import type { Args } from '../cl/param.js';
import { encode, UTF_8 } from '../core/ccsid/ccsid.js';
import { completion, counted, Failure, warning } from '../core/messages.js';
import { Turns } from '../core/turns.js';
import { memberPath } from '../files/members.js';
import { StreamFiles } from '../files/stream-files.js';
import type { LineDataSettings } from '../render/line-data/render.js';
import { readingOf } from '../spool/content/stored-pages.js';
import { readableFile } from '../spool/desk/locate.js';
import { checkPageRange } from '../spool/page-range.js';
import { requirePages } from '../spool/report/report-view.js';
import { describeFile, type SpooledFile, spanOf } from '../spool/spooled-file.js';
import { channelsOf } from '../streams/line-data/controls.js';
import { printerLanguageOf } from '../streams/printer-data.js';
import { CPYSPLF_PARAMS } from './cpysplf-params.js';
import { documentOf, originalBytes } from './documents.js';

type Request = Args<typeof CPYSPLF_PARAMS>;

const CONTROLS = { '*NONE': 'none', '*FCFC': 'fcfc', '*PRTCTL': 'prtctl' } as const;

export function refuseIf(isGiven: boolean, keyword: string, other: string): void {
  if (!isGiven) return;
  throw new Failure('GBR2105', `${keyword} does not go with ${other}.`, {
    cause: 'It would have no effect there.',
    remedy: 'Leave one of them out.',
    keyword,
  });
}

function checkCombination(args: Request): void {
  const { WSCST, CTLCHAR, TOFILE } = args;
  const isMember = TOFILE !== '*TOSTMF';
  const forText = {
    CTLCHAR: CTLCHAR !== '*NONE',
    CCSID: args.CCSID !== UTF_8,
    ENDLINFMT: args.ENDLINFMT !== '*LF',
    RCDLEN: args.RCDLEN !== '*NONE',
    STMFOPT: args.STMFOPT === '*ADD',
    TOFILE: isMember,
  };
  for (const [keyword, isGiven] of Object.entries(forText)) {
    refuseIf(isGiven && WSCST !== '*NONE', keyword, `WSCST(${WSCST})`);
  }
  refuseIf(args.CHLVAL.length > 0 && CTLCHAR !== '*FCFC', 'CHLVAL', `CTLCHAR(${CTLCHAR})`);
  refuseIf(forText.ENDLINFMT && forText.RCDLEN, 'ENDLINFMT', 'RCDLEN');
  refuseIf(isMember && args.TOSTMF !== undefined, 'TOSTMF', 'a name in TOFILE');
  refuseIf(isMember && args.STMFOPT !== '*NONE', 'STMFOPT', 'a name in TOFILE');
  refuseIf(!isMember && args.TOMBR !== '*FIRST', 'TOMBR', 'TOFILE(*TOSTMF)');
  refuseIf(!isMember && args.MBROPT === '*ADD', 'MBROPT', 'TOFILE(*TOSTMF)');
}

function targetOf({ TOFILE, TOSTMF, TOMBR, STMFOPT, MBROPT }: Request): { path: string; ifExists: Request['STMFOPT'] } {
  if (TOFILE !== '*TOSTMF') {
    return { path: memberPath(TOFILE, TOMBR === '*FIRST' ? TOFILE.name : TOMBR), ifExists: MBROPT };
  }
  if (TOSTMF) return { path: TOSTMF, ifExists: STMFOPT };
  throw new Failure('CPD0071', 'Parameter TOSTMF required.', {
    cause: 'The copy needs a path.',
    remedy: "Give one, such as TOSTMF('/reports/june.txt').",
    keyword: 'TOSTMF',
  });
}

function lineDataOf({ CTLCHAR, CHLVAL, CCSID, ENDLINFMT, RCDLEN }: Request): LineDataSettings {
  return {
    control: CONTROLS[CTLCHAR],
    channels: channelsOf(CHLVAL),
    ccsid: CCSID,
    lineEnd: ENDLINFMT === '*CRLF' ? '\r\n' : '\n',
    recordLength: RCDLEN === '*NONE' ? undefined : RCDLEN,
  };
}

function copyOf(
  file: SpooledFile,
  args: Request,
  context: Context,
): { bytes: AsyncIterable<Uint8Array>; pages: number } {
  const { site, signal, say, progress } = context;
  const { WSCST, PAGERANGE } = args;
  const reading = readingOf(site.db, file.span.readingId);
  // A PDF that needs a password has no pages here, and is a PDF all the same.
  const isUnreadPdf = WSCST === '*PDF' && printerLanguageOf(reading.options) === 'pdf' && reading.pages === 0;
  checkPageRange(file, PAGERANGE);
  const span = spanOf(file, PAGERANGE.first, PAGERANGE.last === '*END' ? undefined : PAGERANGE.last);
  if (WSCST === '*ASIS' || isUnreadPdf) {
    if (span.count === reading.pages) return { bytes: originalBytes(site, file), pages: span.count };
    throw new Failure('GBR2106', 'WSCST(*ASIS) cannot copy a part of a report.', {
      cause: 'The bytes as they arrived hold all the pages of the report.',
      remedy: 'Copy it as text or as a PDF.',
      keyword: 'WSCST',
    });
  }
  requirePages(file);
  const bytes = documentOf(site, file, WSCST === '*PDF' ? 'pdf' : 'txt', {
    span,
    settings: WSCST === '*PDF' ? {} : { lineData: lineDataOf(args) },
    signal,
    onPages: (pages) => progress(`Page ${pages} of ${span.count}`),
    warn: (text) => say(warning('GBR0702', text)),
  });
  return { bytes, pages: span.count };
}

/** Adding rewrites a file whole, so additions take turns, or one would undo another. */
class Additions extends Turns {}

export const CPYSPLF = command({
  name: 'CPYSPLF',
  title: 'Copy Spooled File',
  help: 'Copies a spooled file to a stream file, as text or as a PDF. The copy belongs to you, and no one else can read it.',
  params: CPYSPLF_PARAMS,
  positional: 4,
  async run(args, context) {
    const { site, session, say } = context;
    checkCombination(args);
    const target = targetOf(args);
    const file = readableFile(args, session);
    const { bytes, pages } = copyOf(file, args, context);
    const files = site.use(StreamFiles);
    const path = files.normalise(target.path);
    files.authorize(session, path, 'write');
    const options = { owner: session.user, replace: target.ifExists !== '*NONE' };
    async function* added(): AsyncGenerator<Uint8Array> {
      if (files.exists(path)) {
        yield* files.read(path);
        if (args.CTLCHAR === '*NONE' && args.RCDLEN === '*NONE') yield encode('\f', args.CCSID);
      }
      yield* bytes;
    }
    if (target.ifExists === '*ADD') await site.use(Additions).take(() => files.write(path, added(), options));
    else await files.write(path, bytes, options);
    say(completion('CPC3309', `${describeFile(file)} copied to ${path}: ${counted(pages, 'page')}.`));
  },
});
