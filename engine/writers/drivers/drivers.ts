import { Failure } from '../../core/messages.js';
import type { Driver } from './driver.js';
import { folderDriver } from './folder.js';
import { socketDriver } from './socket.js';

/** By URI scheme. */
const DRIVERS: Record<string, Driver> = {
  'file:': folderDriver,
  'socket:': socketDriver,
};

export function driverFor(address: string): { driver: Driver; uri: URL } {
  const uri = URL.canParse(address) && !/%(?![0-9a-f]{2})/i.test(address) ? new URL(address) : undefined;
  const driver = uri && DRIVERS[uri.protocol];
  const fault = uri && driver ? driver.faultIn(uri) : `It must start with one of: ${Object.keys(DRIVERS).join(' ')}`;
  if (uri && driver && !fault) return { driver, uri };
  throw new Failure('GBR0901', `${address} is not the URI of a printer.`, {
    cause: fault ?? '',
    remedy: "Give a URI such as 'socket://printer:9100' or 'file:/printed'.",
    keyword: 'URI',
  });
}
