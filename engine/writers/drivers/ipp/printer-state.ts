import { GROUP, OPERATION, PRINTER_STATE, STATUS } from '../../../core/ipp/codes.js';
import {
  type Attributes,
  attribute,
  groupOf,
  type IppMessage,
  numberOf,
  numbersOf,
  stringOf,
  stringsOf,
} from '../../../core/ipp/message.js';
import { printable } from '../../../core/text.js';
import type { PrinterReport } from '../driver.js';
import type { IppClient } from './client.js';

/** By language, the best first. */
export const MEDIA_TYPES: Record<string, string> = {
  pdf: 'application/pdf',
  ps: 'application/postscript',
  pcl: 'application/vnd.hp-pcl',
  txt: 'text/plain',
};
export const ANY_TYPE = 'application/octet-stream';

const WANTED = [
  'document-format-supported',
  'finishings-supported',
  'marker-levels',
  'media-supported',
  'output-bin-supported',
  'printer-impressions-completed',
  'printer-is-accepting-jobs',
  'printer-make-and-model',
  'printer-state',
  'printer-state-reasons',
];

const REASONS: Record<string, string> = {
  'media-empty': 'out of paper',
  'media-needed': 'out of paper',
  'media-low': 'paper low',
  'media-jam': 'paper jam',
  'cover-open': 'door open',
  'toner-empty': 'out of toner',
  'marker-supply-empty': 'out of toner',
  'marker-supply-low': 'toner low',
};

export const isSuccess = ({ code }: IppMessage): boolean => code < 0x100;

/** What a printer said in refusing. */
export function refusalIn(answer: IppMessage): string {
  const name = Object.entries(STATUS).find(([, code]) => code === answer.code)?.[0];
  const words = name?.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  const said = stringOf(groupOf(answer, GROUP.operation), 'status-message');
  return printable(said ?? words ?? `status ${answer.code.toString(16)}`).replace(/\.$/, '');
}

export async function printerAttributes(client: IppClient): Promise<Attributes> {
  const attributes = { 'requested-attributes': attribute.keyword(...WANTED) };
  const answer = await client.ask({ operation: OPERATION.getPrinterAttributes, attributes });
  if (!isSuccess(answer)) throw new Error(`it answers "${refusalIn(answer)}"`);
  return groupOf(answer, GROUP.printer);
}

/** As the printer spells it, if it takes that type. */
export function formatFor(printer: Attributes, type: string | undefined): string | undefined {
  return stringsOf(printer, 'document-format-supported').find((format) => format.split(';')[0]?.toLowerCase() === type);
}

export function languagesOf(printer: Attributes): string[] {
  return Object.keys(MEDIA_TYPES).filter((language) => formatFor(printer, MEDIA_TYPES[language]));
}

export function reportOf(printer: Attributes): PrinterReport {
  const state = numberOf(printer, 'printer-state');
  const [faults, warnings] = [new Set<string>(), new Set<string>()];
  for (const keyword of stringsOf(printer, 'printer-state-reasons')) {
    const [, reason = '', severity] = /^(.*?)(?:-(report|warning|error))?$/s.exec(keyword) ?? [];
    if (reason === 'none' || severity === 'report' || reason.startsWith('cups-')) continue;
    // A reason without a severity counts as an error, but printers use it loosely.
    const stops = severity === 'error' || (!severity && state === PRINTER_STATE.stopped);
    (stops ? faults : warnings).add(REASONS[reason] ?? printable(reason.replaceAll('-', ' ')));
  }
  if (state === PRINTER_STATE.stopped && faults.size === 0) faults.add('stopped');
  const levels = numbersOf(printer, 'marker-levels').filter((level) => level >= 0);
  const formats = printable(stringsOf(printer, 'document-format-supported').join(' '));
  return {
    state: faults.size > 0 ? 'stopped' : state === PRINTER_STATE.processing ? 'printing' : 'ready',
    faults: [...faults],
    warnings: [...warnings],
    model: printable(stringOf(printer, 'printer-make-and-model') ?? '') || undefined,
    toner: levels.length > 0 ? Math.min(...levels) : undefined,
    pageCount: numberOf(printer, 'printer-impressions-completed'),
    facts: [
      { label: 'Languages', value: languagesOf(printer).join(', ').toUpperCase() || 'None of ours', help: formats },
    ],
  };
}
