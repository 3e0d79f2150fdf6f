import { isDeepStrictEqual } from 'node:util';
import { GROUP, STATUS } from '../../core/ipp/codes.js';
import {
  type Attribute,
  type Attributes,
  attribute,
  booleanOf,
  groupOf,
  numberOf,
  stringOf,
} from '../../core/ipp/message.js';
import type { Ticket } from './jobs.js';
import { IppRefusal, type IppRequest } from './request.js';

const MOST_COPIES = 255;
const PRIORITIES = 9;

export const FORMATS = [
  'application/octet-stream',
  'application/pdf',
  'application/postscript',
  'application/vnd.hp-pcl',
  'application/vnd.ibm.modcap',
  'text/html',
  'text/plain',
];

/** Sizes in hundredths of a millimetre. The client lays its document out on them; Greenbar leaves it as it is. */
const MEDIA: Record<string, [number, number]> = {
  iso_a4_210x297mm: [21_000, 29_700],
  'na_letter_8.5x11in': [21_590, 27_940],
  'na_legal_8.5x14in': [21_590, 35_560],
  iso_a3_297x420mm: [29_700, 42_000],
};

/** For each job attribute that is a choice, what may be chosen. The first is the default. */
const CHOICES: Record<string, Attribute> = {
  finishings: attribute.enum(3),
  'job-hold-until': attribute.keyword('no-hold', 'indefinite'),
  'job-sheets': attribute.keyword('none'),
  media: attribute.keyword(...Object.keys(MEDIA)),
  'multiple-document-handling': attribute.keyword('separate-documents-collated-copies'),
  'number-up': attribute.integer(1),
  'orientation-requested': attribute.enum(3),
  'output-bin': attribute.keyword('auto'),
  'print-color-mode': attribute.keyword('auto'),
  'print-quality': attribute.enum(4),
  'printer-resolution': attribute.resolution({ across: 600, down: 600, unit: 3 }),
  sides: attribute.keyword('one-sided'),
};

const MEDIA_SIZES = Object.values(MEDIA).map(([width, height]) => ({
  'x-dimension': attribute.integer(width),
  'y-dimension': attribute.integer(height),
}));
const MEDIA_COLLECTIONS = MEDIA_SIZES.map((size) => ({ 'media-size': attribute.collection(size) }));

/** The printer attributes of the group "job-template". */
export const JOB_TEMPLATE: Attributes = {
  'copies-default': attribute.integer(1),
  'copies-supported': attribute.range({ lower: 1, upper: MOST_COPIES }),
  'job-priority-default': attribute.integer(50),
  'job-priority-supported': attribute.integer(PRIORITIES),
  'page-ranges-supported': attribute.boolean(false),
  'media-col-default': attribute.collection(...MEDIA_COLLECTIONS.slice(0, 1)),
  'media-col-supported': attribute.keyword('media-size'),
  'media-size-supported': attribute.collection(...MEDIA_SIZES),
  ...Object.fromEntries(
    Object.entries(CHOICES).flatMap(([name, supported]) => [
      [`${name}-default`, { tag: supported.tag, values: supported.values.slice(0, 1) }],
      [`${name}-supported`, supported],
    ]),
  ),
};

function isSupported(name: string, { values }: Attribute): boolean {
  const isUpTo = (most: number): boolean => typeof values[0] === 'number' && values[0] >= 1 && values[0] <= most;
  if (name === 'copies') return isUpTo(MOST_COPIES);
  if (name === 'job-priority') return isUpTo(100);
  if (name === 'media-col') return true;
  const choices = Object.hasOwn(CHOICES, name) ? (CHOICES[name]?.values ?? []) : [];
  return values.every((value) => choices.some((choice) => isDeepStrictEqual(choice, value)));
}

/** Reads what a job asks for. What cannot be done is noted on the request or, if the client insists, refused. */
export function ticketOf(request: IppRequest): Ticket {
  const granted: Attributes = {};
  for (const [name, asked] of Object.entries(groupOf(request.message, GROUP.job))) {
    if (asked && isSupported(name, asked)) granted[name] = asked;
    else request.unsupported[name] = `${name}-supported` in JOB_TEMPLATE ? asked : attribute.unsupported();
  }
  const refused = Object.keys(request.unsupported);
  // Fewer copies than were asked for would be a loss that nobody notices.
  if (refused.includes('copies') || (refused.length > 0 && booleanOf(request.operation, 'ipp-attribute-fidelity')))
    throw new IppRefusal(STATUS.attributesNotSupported, `Not supported: ${refused.join(', ')}.`, request.unsupported);
  const urgency = numberOf(granted, 'job-priority');
  return {
    title: request.text('job-name') ?? request.text('document-name'),
    userName: request.text('requesting-user-name'),
    copies: numberOf(granted, 'copies') ?? 1,
    // IPP counts from 1 up to the most urgent, 100, and a queue from 9 down to 1.
    priority: urgency && PRIORITIES + 1 - Math.ceil((urgency * PRIORITIES) / 100),
    hold: (stringOf(granted, 'job-hold-until') ?? request.text('job-hold-until')) === 'indefinite',
  };
}

export function checkDocument(request: IppRequest): void {
  const refuse = (status: number, name: string): IppRefusal =>
    new IppRefusal(status, `The ${name} ${request.text(name)} is not supported.`, { [name]: request.operation[name] });
  if ((request.text('compression') ?? 'none') !== 'none') throw refuse(STATUS.compressionNotSupported, 'compression');
  const [format] = request.text('document-format')?.toLowerCase().split(';') ?? [];
  // @compat CUPS marks what it has not filtered with a type of its own.
  if (format && ![...FORMATS, 'application/vnd.cups-raw'].includes(format.trim()))
    throw refuse(STATUS.formatNotSupported, 'document-format');
}
