import { systemValue } from '../../../cl/system-values.js';
import * as type from '../../../cl/types.js';
import type { Database } from '../../../core/store/database.js';

export const DAY = 24 * 60 * 60_000;
export const MEBIBYTE = 1024 * 1024;

export const QRPRDAYS = systemValue('QRPRDAYS', type.integer(0, 9999), {
  prompt: 'Days in the reprint bin',
  help: 'How long printed and deleted files can be found, reprinted and brought back. With 0 none are kept.',
  default: '7',
});

export const QRPRSIZE = systemValue('QRPRSIZE', type.orSpecial(type.integer(1, 999_999_999), '*CALC'), {
  prompt: 'Megabytes in the reprint bin',
  help:
    'When the files in the bin come to more than this, before compression, the oldest go early. *CALC is a quarter ' +
    'of the disk. They also go early whenever the disk is nearly full.',
  default: '*CALC',
});

/** Counts the free pages inside the database as free, since they are used again before the file grows. */
export function isDiskTight(db: Database): boolean {
  const { free, total } = db.reserve.space();
  const wanted = Math.min(256 * MEBIBYTE, Math.max(32 * MEBIBYTE, total / 20));
  if (free >= wanted) return false;
  const reusable = db.value<number>('SELECT freelist_count * page_size FROM pragma_freelist_count, pragma_page_size');
  return free + (reusable ?? 0) < wanted;
}
