// Options that come with data, from a program, a save set or another site, steer a reader. Readers trust them.
import { requireCcsid } from '../core/ccsid/ccsid.js';
import { Failure } from '../core/messages.js';
import type { ReadOptions } from './format.js';

type Check = (value: unknown) => boolean;

const LARGEST_NUMBER = 2 ** 20;

const isObject = (value: unknown): value is object => typeof value === 'object' && !Array.isArray(value);
const isFlag: Check = (value) => typeof value === 'boolean';
const isCount: Check = (value) => Number.isInteger(value) && Number(value) >= 1 && Number(value) <= LARGEST_NUMBER;
const isListOf = (value: unknown, check: Check): boolean => Array.isArray(value) && value.every(check);

const OPTIONAL: Record<Exclude<keyof ReadOptions, 'format' | 'ccsid'>, Check> = {
  fallbackCcsid: isCount,
  recordLength: isCount,
  linesPerPage: isCount,
  columns: isCount,
  hasDescriptors: isFlag,
  returnEndsLine: isFlag,
  channels: (value) => isObject(value) && Object.values(value).every((lines) => isListOf(lines, isCount)),
  given: isObject,
  assumed: (value) => isListOf(value, (text) => typeof text === 'string'),
};

const NAMES = Object.keys(OPTIONAL) as (keyof typeof OPTIONAL)[];

export function checkOptions(options: Partial<ReadOptions>): void {
  for (const name of NAMES) {
    const value = options[name];
    if (value === undefined || (value !== null && OPTIONAL[name](value))) continue;
    throw new Failure('GBR4410', `The file cannot be read as asked: the option ${name} is not valid.`, {
      cause: 'It came from a program, another site or a save set.',
      remedy: 'Correct the program, or use another copy of the file.',
    });
  }
  if (options.fallbackCcsid !== undefined) requireCcsid(options.fallbackCcsid);
}
