// When a file may print, when it expires, and whether its owner hears of it: for printer files and CHGSPLFA.
import { param } from '../cl/param.js';
import * as type from '../cl/types.js';
import { addDays, formatDate } from '../core/dates.js';
import { Failure } from '../core/messages.js';

export const SCHEDULE = param(type.choice('*FILEEND', '*JOBEND', '*IMMED'), {
  prompt: 'File becomes available',
  help: 'It may print once it is complete, once its job has ended, or with *IMMED page by page while it is still being written.',
  default: '*FILEEND',
  additional: true,
});

export const EXPDATE = param(type.orSpecial(type.calendarDate, '*NONE', '*DAYS'), {
  prompt: 'Expiration date for file',
  help: 'After the end of that day DLTEXPSPLF deletes the file. With *DAYS, the parameter DAYS says when.',
  default: '*NONE',
  additional: true,
});

export const DAYS = param(type.integer(1, 9999), {
  prompt: 'Days until file expires',
  help: 'For EXPDATE(*DAYS): how many days after today its last day is.',
  additional: true,
});

export const NOTIFY = param(type.choice('*USRPRF', '*YES', '*NO'), {
  prompt: 'Tell owner when printed',
  help: "Whether the file's owner gets a message when it has printed. *USRPRF follows USROPT in their profile.",
  default: '*USRPRF',
  additional: true,
});

export function notifyOf(value: '*USRPRF' | '*YES' | '*NO'): boolean | undefined {
  return value === '*USRPRF' ? undefined : value === '*YES';
}

/** A file's last day. It counts from the system's date, as DLTEXPSPLF does, so a job's date cannot expire a file early. */
export function expiryOf(date: string, days: number | undefined, now: number): string | null {
  if (date !== '*DAYS') return date === '*NONE' ? null : date;
  if (days !== undefined) return addDays(formatDate(now), days);
  throw new Failure('GBR2301', 'EXPDATE(*DAYS) needs DAYS.', {
    cause: 'DAYS says after how many days the file expires.',
    remedy: 'Give DAYS, or a date in EXPDATE.',
    keyword: 'DAYS',
  });
}

/** DAYS alone means EXPDATE(*DAYS). Beside a date it is refused, since one of the two would be passed over. */
export function expiryAsked(date: string | undefined, days: number | undefined): string | undefined {
  if (days === undefined || date === undefined || date === '*DAYS') return days === undefined ? date : '*DAYS';
  throw new Failure('GBR2302', `DAYS does not go with EXPDATE(${date}).`, {
    cause: 'A file expires either on a date or after some days.',
    remedy: 'Give EXPDATE(*DAYS), or leave DAYS out.',
    keyword: 'DAYS',
  });
}
