// An offer comes from another machine, so nothing in it is stored unchecked.

import { USER_LENGTH } from '../../../cl/types.js';
import { Failure } from '../../../core/messages.js';
import { isName } from '../../../core/names.js';
import { printable } from '../../../core/text.js';
import type { Offer, OfferedFile } from './protocol.js';

const isText = (value: unknown, length: number): boolean =>
  typeof value === 'string' && [...value].length <= length && printable(value) === value;
const isNamed = (value: unknown, length?: number): boolean => typeof value === 'string' && isName(value, length);
const isWhole = (value: unknown, most: number): boolean =>
  typeof value === 'number' && Number.isInteger(value) && value >= 1 && value <= most;
const isRecord = (value: unknown): boolean => typeof value === 'object' && value !== null && !Array.isArray(value);

const LATEST_TIME = Date.UTC(9999, 0);

const FILE_CHECKS: Record<keyof OfferedFile, (file: OfferedFile) => boolean> = {
  name: ({ name }) => isNamed(name),
  owner: ({ owner }) => isNamed(owner, USER_LENGTH),
  job: ({ job }) => isNamed(job?.name) && isNamed(job.user, USER_LENGTH) && isText(job.number, 6),
  number: ({ number }) => isWhole(number, 999_999),
  createdAt: ({ createdAt }) => isWhole(createdAt, LATEST_TIME),
  hold: ({ hold }) => typeof hold === 'boolean',
  queue: ({ queue }) =>
    isNamed(queue?.name) && (isNamed(queue.library) || ['*LIBL', '*CURLIB'].includes(queue.library)),
  priority: ({ priority }) => isWhole(priority, 9),
  formType: ({ formType }) => isText(formType, 10) && formType !== '',
  userData: ({ userData }) => isText(userData, 10),
  copies: ({ copies }) => isWhole(copies, 255),
  save: ({ save }) => typeof save === 'boolean',
  expiresOn: ({ expiresOn }) => expiresOn === null || (isText(expiresOn, 10) && /^\d{4}-\d\d-\d\d$/.test(expiresOn)),
  extras: ({ extras }) => isRecord(extras) && isText(extras.title ?? '', 1024),
};

function faultIn({ token, system, writer, fromQueue, file, reading }: Offer): string | undefined {
  if (typeof token !== 'string' || !/^[\da-f]{32}$/.test(token)) return 'token';
  if (![system, writer, fromQueue?.name, fromQueue?.library].every((name) => isNamed(name))) return 'sender';
  if (!isRecord(file)) return 'file';
  const measures = [reading?.recordLength, reading?.linesPerPage, reading?.columns];
  if (!measures.every((measure) => measure === undefined || isWhole(measure, 1_000_000))) return 'reading';
  return Object.entries(FILE_CHECKS).find(([, isValid]) => !isValid(file))?.[0];
}

/** Returns the file with its known attributes alone. */
export function checkOffer(offer: Offer): OfferedFile {
  const fault = faultIn(offer);
  if (fault) {
    throw new Failure('GBR2903', `The ${fault} of the file is not valid.`, {
      cause: 'An exit program gave a wrong value, or the sender is not a Greenbar.',
      remedy: 'Correct it, and release the file.',
    });
  }
  return Object.fromEntries(
    Object.entries(offer.file).filter(([key]) => Object.hasOwn(FILE_CHECKS, key)),
  ) as OfferedFile;
}
