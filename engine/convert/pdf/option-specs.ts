import { statSync } from 'node:fs';
import { type Defined, definition } from '../../cl/definitions/definition.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { type Param, param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { StreamFiles } from '../../files/stream-files.js';
import { requireSpecial } from '../../security/authority.js';
import { ATTRIBUTES, PAPERS, type SpecAttributes } from './attributes.js';
import { points } from './value-types.js';

export type OptionSpec = Defined<typeof ATTRIBUTES>;

/** The spec that *DFT stands for, if a site has made one. */
export const DEFAULT_SPEC = 'DEFAULT';
const LARGEST_FILE = 64 * 1024 * 1024;

/** The stream files that a spec draws on, by the keywords that name them. */
function filesOf({ FONT, FRONTOVL, BACKOVL }: SpecAttributes): [keyword: string, path: string][] {
  const files: [string, string][] = FONT.startsWith('*') ? [] : [['FONT', FONT]];
  if (FRONTOVL !== '*NONE') files.push(['FRONTOVL', FRONTOVL.path]);
  if (BACKOVL !== '*NONE') files.push(['BACKOVL', BACKOVL.path]);
  return files;
}

/** Where a form or a font is on this machine. */
export function resourcePath(site: Site, path: string, keyword?: string): string {
  const host = site.use(StreamFiles).hostPath(path);
  const found = statSync(host, { throwIfNoEntry: false });
  if (found?.isFile() && found.size <= LARGEST_FILE) return host;
  throw new Failure('CPFA0A9', `Stream file ${path} ${found?.isFile() ? 'is larger than 64 MB' : 'not found'}.`, {
    cause: 'Forms and fonts are stream files, which are under ifs/ in the data directory.',
    remedy: 'Put the file there, or correct the path.',
    keyword,
  });
}

function paperSize({ PAPER, PAPERSIZE }: SpecAttributes): [number, number] | undefined {
  if (PAPERSIZE !== '*PAPER') return [points(PAPERSIZE.width), points(PAPERSIZE.height)];
  return PAPER === '*AUTO' || PAPER === '*PAGE' ? undefined : PAPERS[PAPER];
}

function clash(keyword: string, text: string, remedy: string): Failure {
  return new Failure('GBR2210', text, {
    cause: 'These values of the option spec do not go together.',
    remedy,
    keyword,
  });
}

function checkAttributes(attributes: SpecAttributes): void {
  const { MARGINS, FONTSIZE, FIT, PAPER, PAPERSIZE } = attributes;
  if (PAPERSIZE !== '*PAPER' && PAPER !== '*AUTO') {
    throw clash('PAPERSIZE', 'PAPER and PAPERSIZE both give a size.', 'Give PAPER(*AUTO) or PAPERSIZE(*PAPER).');
  }
  if (FONTSIZE !== '*AUTO' && (FIT === '*PAGE' || FIT === '*WIDTH')) {
    throw clash(
      'FONTSIZE',
      `FIT(${FIT}) chooses the font size itself.`,
      'Give FONTSIZE(*AUTO), or FIT(*SHRINK) or FIT(*NONE).',
    );
  }
  if (MARGINS === '*AUTO' || PAPER === '*PAGE') return;
  const shortSide = Math.min(...(paperSize(attributes) ?? PAPERS['*LETTER']));
  const taken = Math.max(points(MARGINS.left) + points(MARGINS.right), points(MARGINS.top) + points(MARGINS.bottom));
  if (taken < shortSide) return;
  throw clash(
    'MARGINS',
    'The margins leave no room on the paper.',
    'A length is in inches unless MM, CM or PT follows it.',
  );
}

export const optionSpecs = definition({
  type: '*PDFSPC',
  noun: 'PDF option spec',
  help: `An option spec says how a PDF looks and who can open it. The one named ${DEFAULT_SPEC} applies where none is named.`,
  keyword: 'SPECNAME',
  suffix: 'PDFSPC',
  attributes: ATTRIBUTES,
  listed: { PAPER: 10, ORIENT: 11, TEXT: 32 },

  authorize(action, session: Session, spec, proposed) {
    if (action === 'display') return;
    if (spec.name === DEFAULT_SPEC) requireSpecial(session, `${action} the default option spec`, '*ALLOBJ');
    else if (spec.owner !== session.user) requireSpecial(session, `${action} another user's option spec`, '*ALLOBJ');
    // An overlay shows in every PDF that is made with the spec.
    for (const [, path] of proposed ? filesOf(proposed.attributes) : []) {
      session.site.use(StreamFiles).authorize(session, path, 'read');
    }
  },

  check({ attributes }, site) {
    checkAttributes(attributes);
    for (const [keyword, path] of filesOf(attributes)) resourcePath(site, path, keyword);
  },
});

/** For every command and definition that makes a PDF. Pass its value to `pdfOf`. */
export const SPECNAME: Param<string> = param(type.orSpecial(type.name({ of: optionSpecs.type }), '*DFT'), {
  prompt: 'Options spec name',
  help: `The option spec that says how the PDF looks: WRKPDFSPC lists them. *DFT is the spec named ${DEFAULT_SPEC}, or plain paper if there is none.`,
  default: '*DFT',
});

/** Throws if a spec is named that does not exist. *DFT may give none. */
export function specNamed(site: Site, name: string): OptionSpec | undefined {
  const definitions = site.use(Definitions);
  return name === '*DFT' ? definitions.find(optionSpecs, DEFAULT_SPEC) : definitions.require(optionSpecs, name);
}

export function paperOf(attributes: SpecAttributes): [number, number] | 'page' | undefined {
  return attributes.PAPER === '*PAGE' ? 'page' : paperSize(attributes);
}
