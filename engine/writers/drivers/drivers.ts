import { Failure } from '../../core/messages.js';
import type { Printer } from '../printers/attributes.js';
import { addressOf, snmpVersionOf, speaksPjl } from '../printers/profile.js';
import type { Driver } from './driver.js';
import { folderDriver } from './folder.js';
import { ippDriver } from './ipp/driver.js';
import { lprDriver } from './lpr.js';
import { pjlDriver } from './pjl/driver.js';
import { watchedBySnmp } from './snmp/driver.js';
import { socketDriver } from './socket.js';

/** By URI scheme. */
const DRIVERS: Record<string, Driver> = {
  'socket:': socketDriver,
  'ipp:': ippDriver,
  'ipps:': ippDriver,
  'lpd:': lprDriver,
  'file:': folderDriver,
};

function faultIn(uri: URL): string | undefined {
  const hasPath = uri.pathname.length > 1;
  if (!DRIVERS[uri.protocol]) return `It must start with one of: ${Object.keys(DRIVERS).join(' ')}`;
  if (uri.protocol === 'file:')
    return uri.host || !hasPath ? "It must name a folder under ifs/, as in 'file:/printed'." : undefined;
  if (!uri.hostname || uri.port === '0') return 'It must name a host, and any port but 0.';
  if (uri.username || uri.password) return 'Everyone can read it, so it may hold no user or password.';
  return uri.protocol === 'lpd:' && !hasPath ? "It must name a queue, as in 'lpd://host/raw'." : undefined;
}

function parsed(address: string): URL | string {
  try {
    decodeURIComponent(address);
    const uri = new URL(address);
    return faultIn(uri) ?? uri;
  } catch {
    return 'It is not written as a URI is.';
  }
}

export function driverFor({ attributes }: Printer): { driver: Driver; uri: URL } {
  const address = addressOf(attributes);
  const uri = parsed(address);
  if (typeof uri === 'string') {
    throw new Failure('GBR2601', `${address} is not the address of a printer.`, {
      cause: uri,
      remedy: "Give a URI such as 'socket://printer:9100', 'ipp://printer/ipp/print' or 'file:/printed'.",
      keyword: attributes.URI === '*RMTLOCNAME' ? 'RMTLOCNAME' : 'URI',
    });
  }
  const driver = DRIVERS[uri.protocol] as Driver;
  if (driver === socketDriver && speaksPjl(attributes)) return { driver: pjlDriver, uri };
  const hearsNothing = driver === socketDriver || driver === lprDriver;
  return { driver: hearsNothing && snmpVersionOf(attributes) ? watchedBySnmp(driver) : driver, uri };
}
