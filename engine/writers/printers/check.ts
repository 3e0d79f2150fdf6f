import { specNamed } from '../../convert/pdf/option-specs.js';
import { isEbcdic, requireCcsid, unitOf } from '../../core/ccsid/ccsid.js';
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { checkTemplate } from '../../core/substitution/substitute.js';
import { driverFor } from '../drivers/drivers.js';
import type { Printer } from './attributes.js';
import { languageOf, snmpVersionOf } from './profile.js';

const PRINTER_LANGUAGES = ['pdf', 'pcl', 'ps', 'prn', 'asis'];

function conflict(keyword: string, text: string, remedy: string): Failure {
  return new Failure('GBR2603', text, { cause: "The printer's attributes do not go together.", remedy, keyword });
}

function checkAddress({ URI, RMTLOCNAME, PORT, SECURECNN, SYSDRVPGM }: Printer['attributes']): void {
  if (URI === '*RMTLOCNAME' && RMTLOCNAME === '*NONE')
    throw conflict('URI', 'The printer has no address.', "Give URI('socket://host:9100'), or RMTLOCNAME and PORT.");
  if (URI !== '*RMTLOCNAME' && (RMTLOCNAME !== '*NONE' || PORT !== '*SYSDRVPGM')) {
    const remedy = 'Give URI(*RMTLOCNAME), or else RMTLOCNAME(*NONE) PORT(*SYSDRVPGM).';
    throw conflict('URI', 'The address is given both by URI and by RMTLOCNAME or PORT.', remedy);
  }
  if (SECURECNN && !/^ipps:/i.test(URI) && !(URI === '*RMTLOCNAME' && SYSDRVPGM === '*IBMIPPDRV'))
    throw conflict('SECURECNN', 'Only IPP has a secure connection.', "Give SYSDRVPGM(*IBMIPPDRV) or an 'ipps:' URI.");
}

/** Throws unless a printer's attributes go together. */
export function checkPrinter(printer: Printer, site: Site): void {
  const { attributes } = printer;
  const { SYSDRVPGM, FILENAME, PDL, CCSID } = attributes;
  checkAddress(attributes);
  const { protocol } = driverFor(printer).uri;
  const isFolder = protocol === 'file:';
  const driven = { '*NONE': protocol, '*IBMIPPDRV': 'ipp', '*IBMSNMPDRV': protocol === 'lpd:' ? 'lpd' : 'socket' };
  if (!protocol.startsWith((driven as Record<string, string>)[SYSDRVPGM] ?? 'socket'))
    throw conflict('SYSDRVPGM', `${SYSDRVPGM} cannot drive a ${protocol} printer.`, 'Give SYSDRVPGM(*NONE).');
  if (!isFolder && !PRINTER_LANGUAGES.includes(languageOf(attributes) ?? 'pdf'))
    throw conflict('PDL', `PDL(${PDL}) is only for a folder.`, "Give a URI such as 'file:/reports'.");
  if (!isFolder && FILENAME !== '*SPLF')
    throw conflict('FILENAME', 'FILENAME is only for a folder.', "Give a URI such as 'file:/reports'.");
  if (FILENAME.split('/').includes('..'))
    throw conflict('FILENAME', 'FILENAME may not lead out of the folder.', 'Leave ".." out of it.');
  checkTemplate(FILENAME);
  if (attributes.PDFSPEC !== '*NONE') {
    specNamed(site, attributes.PDFSPEC);
    if ((languageOf(attributes) ?? 'pdf') !== 'pdf')
      throw conflict('PDFSPEC', 'An option spec is only for PDF.', 'Give PDL(*PDF), or PDFSPEC(*NONE).');
  }
  requireCcsid(CCSID);
  if (isEbcdic(CCSID) || unitOf(CCSID) > 1)
    throw conflict('CCSID', `A line printer cannot take CCSID ${CCSID}.`, 'Give one based on ASCII, such as 437.');
  const snmp = snmpVersionOf(attributes);
  if (snmp && isFolder) throw conflict('SNMP', 'A folder has no SNMP agent.', 'Give SNMP(*NONE).');
  if (!snmp && SYSDRVPGM === '*IBMSNMPDRV') throw conflict('SNMP', '*IBMSNMPDRV needs SNMP.', 'Give its version.');
  if (snmp === '*V3' && attributes.SNMPUSER === '*NONE')
    throw conflict('SNMPUSER', 'SNMP v3 needs a user.', 'Give SNMPUSER.');
  if (attributes.PRIVPWD !== '*NONE' && attributes.AUTHPWD === '*NONE')
    throw conflict('AUTHPWD', 'SNMP v3 cannot encrypt without authenticating.', 'Give AUTHPWD too.');
}
