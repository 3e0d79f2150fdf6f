import { type Context, command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { completion, counted, Failure, warning } from '../../core/messages.js';
import { StreamFiles } from '../../files/stream-files.js';
import type { RenderSettings } from '../../render/renderer.js';
import { readingOf } from '../../spool/content/stored-pages.js';
import { readableFile } from '../../spool/desk/locate.js';
import { FILE_PARAMS, type FileName } from '../../spool/naming.js';
import { checkPageRange } from '../../spool/page-range.js';
import { requirePages } from '../../spool/report/report-view.js';
import { describeFile, type SpooledFile, spanOf } from '../../spool/spooled-file.js';
import { documentOf } from '../documents.js';
import { ATTRIBUTES, type SpecAttributes } from './attributes.js';
import { DTAAUT, permissionsFor } from './data-authority.js';
import { SPECNAME, specNamed } from './option-specs.js';
import { pdfOf } from './pdf-of.js';
import { keywordsSet, settingsOf } from './spec-settings.js';

type Keyword = keyof SpecAttributes;

const OTHER_TYPES: Record<'*HTML' | '*TEXT', { extension: string; heeds: Keyword[] }> = {
  '*HTML': {
    extension: 'html',
    heeds: ['GREENBAR', 'WATERMARK', 'BOOKMARK', 'TITLE', 'AUTHOR', 'SUBJECT', 'KEYWORDS'],
  },
  '*TEXT': { extension: 'txt', heeds: [] },
};
const OWN_KEYWORDS: Record<string, string> = { FILE: 'SPLFILE', JOB: 'SPLJOB' };

function typeOfPath(path: string): '*PDF' | '*HTML' | '*TEXT' {
  if (/\.html?$/i.test(path)) return '*HTML';
  return /\.txt$/i.test(path) ? '*TEXT' : '*PDF';
}

function spoolEntry(name: FileName, { session }: Context): SpooledFile {
  if (name.FILE === undefined && name.ID === undefined) {
    throw new Failure('CPD0072', 'Parameter SPLFILE required.', {
      cause: 'A spooled file is named by SPLFILE or by ID.',
      remedy: 'Give one of them.',
      keyword: 'SPLFILE',
    });
  }
  try {
    return readableFile(name, session);
  } catch (error) {
    if (error instanceof Failure && error.keyword) error.keyword = OWN_KEYWORDS[error.keyword] ?? error.keyword;
    throw error;
  }
}

/** What HTML or text can take from a spec. A spec with a password is refused, since these would be open to all. */
async function otherSettings(
  specName: string,
  format: '*HTML' | '*TEXT',
  { site, say }: Context,
): Promise<RenderSettings> {
  const spec = specNamed(site, specName);
  if (!spec) return {};
  if (spec.attributes.USRPWD !== '*NONE') {
    throw new Failure('GBR2214', `Option spec ${spec.name} has a password, which only a PDF can have.`, {
      cause: 'The file would have been readable without it.',
      remedy: 'Make a PDF, or name a spec that has no password.',
      keyword: 'SPECNAME',
    });
  }
  const { heeds } = OTHER_TYPES[format];
  const unheeded = (Object.keys(ATTRIBUTES) as Keyword[]).filter((key) => key !== 'TEXT' && !heeds.includes(key));
  const lost = specName === '*DFT' ? [] : keywordsSet(site, spec, unheeded);
  if (lost.length > 0) say(warning('GBR2215', `With TOFMT(${format}) these have no effect: ${lost.join(', ')}.`));
  return settingsOf(site, spec);
}

export const SPLETOPDF = command({
  name: 'SPLETOPDF',
  title: 'Spool Entry to PDF',
  help: 'Makes a PDF of a spooled file, with the paper, forms, bookmarks, bar codes and passwords of an option spec. It also makes HTML and text.',
  params: {
    OUTFILE: param(type.path, {
      prompt: 'Output path and file name',
      help: 'The stream file to make, under ifs/ in the data directory. Missing folders are made.',
      required: true,
    }),
    SPLFILE: { ...FILE_PARAMS.FILE, prompt: "Spool entry's file name" },
    SPLJOB: param(type.orSpecial(type.jobName, '*CURRENT', '*'), {
      prompt: "Spool entry's job name",
      help: 'The job that made the file. *CURRENT is this job and, if that has no such file, your QPRTJOB.',
      default: '*CURRENT',
    }),
    SPLNBR: { ...FILE_PARAMS.SPLNBR, prompt: "Spool entry's file number", default: '*LAST' },
    SPECNAME,
    DTAAUT,
    STMFOPT: param(type.choice('*NONE', '*REPLACE'), {
      prompt: 'Stream file option',
      // @compat The manual's command deletes a file that exists, without a word.
      help: 'Whether to replace a file that exists.',
      default: '*NONE',
    }),
    TOFMT: param(type.choice('*OUTFILE', '*PDF', '*HTML', '*TEXT'), {
      prompt: 'To format',
      help: '*OUTFILE gives HTML for a name that ends in .html or .htm, text for .txt, and a PDF for any other.',
      default: '*OUTFILE',
      additional: true,
    }),
    PAGERANGE: param(
      type.elements({
        first: { type: type.integer(1, 99_999_999), prompt: 'Starting page', default: '1' },
        last: { type: type.orSpecial(type.integer(1, 99_999_999), '*END'), prompt: 'Ending page', default: '*END' },
      }),
      { prompt: 'Page range', help: 'The pages to convert.', default: '1 *END', additional: true },
    ),
    ID: { ...FILE_PARAMS.ID, help: 'Names the file by itself, in place of SPLFILE, SPLJOB and SPLNBR.' },
  },
  positional: 6,
  async run(args, context) {
    const { site, session, signal, say, progress } = context;
    const { SPLFILE: FILE, SPLJOB, SPLNBR, ID, PAGERANGE } = args;
    const file = spoolEntry({ FILE, JOB: SPLJOB === '*CURRENT' ? '*' : SPLJOB, SPLNBR, ID }, context);
    requirePages(file);
    checkPageRange(file, PAGERANGE);
    const files = site.use(StreamFiles);
    const path = files.normalise(args.OUTFILE);
    files.authorize(session, path, 'write');
    const permissions = permissionsFor(args.DTAAUT, session, say);

    const span = spanOf(file, PAGERANGE.first, PAGERANGE.last === '*END' ? undefined : PAGERANGE.last);
    const options = {
      span,
      signal,
      onPages: (pages: number) => progress(`Page ${pages} of ${span.count}`),
      warn: (text: string) => say(warning('GBR2216', text)),
    };
    const format = args.TOFMT === '*OUTFILE' ? typeOfPath(path) : args.TOFMT;
    const document =
      format === '*PDF'
        ? pdfOf(site, file, args.SPECNAME, options)
        : documentOf(site, file, OTHER_TYPES[format].extension, {
            ...options,
            settings: await otherSettings(args.SPECNAME, format, context),
          });
    for (const text of readingOf(site.db, span.readingId).warnings) options.warn(text);
    await files.write(path, document, { ...permissions, replace: args.STMFOPT === '*REPLACE' });
    say(completion('GBR2217', `${describeFile(file)} converted to ${path}: ${counted(span.count, 'page')}.`));
  },
});
