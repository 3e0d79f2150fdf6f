import { posix } from 'node:path';
import { substitute } from '../../core/substitution/substitute.js';

/** @compat QMF2Excel puts the user id before a name and .REPORT after it. One in apostrophes, or a path, is whole. */
export function dataSetOf(report: string, user: string): string {
  return /^['/]/.test(report) ? report : `'${user}.${report}.REPORT'`.toUpperCase();
}

/**
 * The workbook's path. A Windows path from an old batch list gives only its last part, and .xls becomes .xlsx,
 * since that is what the file is.
 */
export function workbookPath(folder: string, workbook: string, report: string, now: number): string {
  const own = workbook
    ? workbook.replace(/^.*\\/, '')
    : posix
        .basename(report)
        .replace(/\.(html?|txt)$/i, '')
        .replaceAll("'", '');
  const template = own.startsWith('/') ? own : `${folder}/${own}`;
  const path = substitute(template, { now }, 'path');
  return /\.(xlsx|csv|tsv|xml|json)$/i.test(path) ? path : `${path.replace(/\.xls$/i, '')}.xlsx`;
}
