// What a printer's attributes come to, whether they were given in Greenbar's way or in IBM's.
import type { Paper } from '../../render/impose/settings.js';
import type { Printer } from './attributes.js';

type Attributes = Printer['attributes'];

/** IBM i's names for dot-matrix and line printers. */
const TEXT_MODELS =
  /^\*(IBM(2[34]|42|47|52|55|64|65)|EP(?!EPL)|NEC|OKI(?!400|8)|PAN(?!44)|LEX(2[345]|42)|ESCP|INFOPRINT6|WSCSTCONT|WSCSTNONE)/;

/** The renderer for one of IBM's MFRTYPMDL values. `prn` is text for a line printer. */
export function languageOfModel(model: string): 'pdf' | 'ps' | 'pcl' | 'prn' {
  if (model.includes('PDF')) return 'pdf';
  if (/PS$|POSTSCRIPT/.test(model)) return 'ps';
  return TEXT_MODELS.test(model) ? 'prn' : 'pcl';
}

/** The name of a renderer, or `asis`, or nothing where the printer is to say. */
export function languageOf({ PDL, TRANSFORM, MFRTYPMDL }: Attributes): string | undefined {
  if (PDL !== '*AUTO') return PDL === '*TEXT' ? 'prn' : PDL.slice(1).toLowerCase();
  if (!TRANSFORM) return 'asis';
  return MFRTYPMDL === '*NONE' ? undefined : languageOfModel(MFRTYPMDL);
}

export function paperOf({ PAPER, PPRSRC1 }: Attributes): Paper {
  const size = ['*LETTER', '*LEGAL', '*A4', '*A3'].includes(PPRSRC1) ? PPRSRC1 : PAPER;
  return size.slice(1).toLowerCase() as Paper;
}

export function speaksPjl({ SYSDRVPGM }: Attributes): boolean {
  return SYSDRVPGM === '*HPPJLDRV' || SYSDRVPGM === '*IBMPJLDRV';
}

export function snmpVersionOf({ SNMP, SYSDRVPGM }: Attributes): '*V1' | '*V2C' | '*V3' | undefined {
  if (SNMP === '*SYSDRVPGM') return SYSDRVPGM === '*IBMSNMPDRV' ? '*V1' : undefined;
  return SNMP === '*NONE' ? undefined : SNMP;
}

/** Its URI as text, which may not be valid. */
export function addressOf({ URI, RMTLOCNAME, PORT, SYSDRVPGM, SECURECNN }: Attributes): string {
  if (URI !== '*RMTLOCNAME') return URI;
  const [, scheme = '', place = '', path = ''] = /^(?:(\w+):\/\/)?([^/]*)(.*)$/s.exec(RMTLOCNAME) ?? [];
  const host = /^[^[].*:.*:/.test(place) ? `[${place}]` : place;
  const authority = PORT === '*SYSDRVPGM' ? host : `${host.replace(/:\d+$/, '')}:${PORT}`;
  if (SYSDRVPGM !== '*IBMIPPDRV') return `socket://${authority}`;
  return `${SECURECNN || /^(https|ipps)$/i.test(scheme) ? 'ipps' : 'ipp'}://${authority}${path || '/ipp/print'}`;
}
