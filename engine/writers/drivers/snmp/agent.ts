import { isIPv6 } from 'node:net';
import type { Session, Varbind } from 'net-snmp';
import { printable } from '../../../core/text.js';
import { Secrets } from '../../../security/secrets.js';
import { snmpVersionOf } from '../../printers/profile.js';
import { type Destination, hostOf, type PrinterReport } from '../driver.js';

type Snmp = typeof import('net-snmp');

const HOST_DEVICE = '1.3.6.1.2.1.25.3';
const PRINTER_MIB = '1.3.6.1.2.1.43';
const SUPPLIES_READ = [1, 2, 3, 4];

/** Of the first device, which is the printer in all but some print servers. */
export const OIDS = {
  model: `${HOST_DEVICE}.2.1.3.1`,
  deviceStatus: `${HOST_DEVICE}.2.1.5.1`,
  printerStatus: `${HOST_DEVICE}.5.1.1.1`,
  errors: `${HOST_DEVICE}.5.1.2.1`,
  pageCount: `${PRINTER_MIB}.10.2.1.4.1.1`,
  capacity: (supply: number): string => `${PRINTER_MIB}.11.1.1.8.1.${supply}`,
  level: (supply: number): string => `${PRINTER_MIB}.11.1.1.9.1.${supply}`,
};

/** The bits of hrPrinterDetectedErrorState, from the top bit of its first byte, and whether each stops printing. */
export const ERROR_BITS: readonly (readonly [text: string, stops: boolean])[] = [
  ['paper low', false],
  ['out of paper', true],
  ['toner low', false],
  ['out of toner', true],
  ['door open', true],
  ['paper jam', true],
  ['offline', true],
  // Many printers raise this one for a worn part, and go on printing.
  ['service requested', false],
  ['input tray missing', true],
  ['output tray missing', true],
  ['cartridge missing', true],
  ['output tray nearly full', false],
  ['output tray full', true],
  ['a tray is empty', false],
  ['maintenance overdue', false],
];
const DEVICE_DOWN = 5;
const BUSY_STATES = [4, 5];

function openSession(snmp: Snmp, { site, printer: { attributes }, uri }: Destination): Session {
  const { COMMUNITY, SNMPUSER, SNMPAUTH, AUTHPWD, PRIVPWD, SNMPCTX } = attributes;
  const host = hostOf(uri);
  const secrets = site.use(Secrets);
  const options = {
    port: attributes.SNMPPORT,
    transport: isIPv6(host) ? 'udp6' : 'udp4',
    retries: 1,
    timeout: 1500,
  } as const;
  const version = snmpVersionOf(attributes);
  if (version !== '*V3') {
    const community = COMMUNITY === '*PUBLIC' ? 'public' : secrets.open(COMMUNITY);
    return snmp.createSession(host, community, {
      ...options,
      version: version === '*V2C' ? snmp.Version2c : snmp.Version1,
    });
  }
  const { SecurityLevel, AuthProtocols } = snmp;
  const authenticated = PRIVPWD === '*NONE' ? SecurityLevel.authNoPriv : SecurityLevel.authPriv;
  const user = {
    name: SNMPUSER,
    level: AUTHPWD === '*NONE' ? SecurityLevel.noAuthNoPriv : authenticated,
    authProtocol: AuthProtocols[SNMPAUTH.slice(1).toLowerCase() as 'sha'],
    authKey: secrets.open(AUTHPWD),
    privProtocol: snmp.PrivProtocols.aes,
    privKey: secrets.open(PRIVPWD),
  };
  return snmp.createV3Session(host, user, { ...options, context: SNMPCTX === '*NONE' ? '' : SNMPCTX });
}

/** One request for each, because under v1 a single object that the agent lacks fails them all. */
async function valuesOf(destination: Destination, oids: readonly string[]): Promise<Map<string, Varbind['value']>> {
  const snmp = (await import('net-snmp')).default as Snmp;
  const session = openSession(snmp, destination);
  const values = new Map<string, Varbind['value']>();
  const get = (oid: string): Promise<void> =>
    new Promise((resolve, reject) => {
      session.get([oid], (error, varbinds) => {
        const [varbind] = varbinds ?? [];
        if (error && (error as Error).name !== 'RequestFailedError') return reject(error);
        if (varbind && !snmp.isVarbindError(varbind)) values.set(oid, varbind.value);
        resolve();
      });
    });
  const broken = new Promise<never>((_, reject) => session.on('error', reject));
  const getAll = async ([first = '', ...rest]: readonly string[]): Promise<void> => {
    await get(first); // Under v3 the first request also discovers the agent.
    await Promise.all(rest.map(get));
  };
  try {
    await Promise.race([getAll(oids), broken]);
    return values;
  } catch (error) {
    const reason = (error as Error).name === 'RequestTimedOutError' ? 'no answer' : (error as Error).message;
    throw new Error(`SNMP on port ${destination.printer.attributes.SNMPPORT} gives ${reason}`);
  } finally {
    session.close();
  }
}

/** Reads a printer's state. Its model and supplies are asked for only `inFull`. Throws if the agent does not answer. */
export async function askBySnmp(destination: Destination, inFull = false): Promise<PrinterReport> {
  const details = inFull ? [OIDS.model, ...SUPPLIES_READ.flatMap((at) => [OIDS.capacity(at), OIDS.level(at)])] : [];
  const values = await valuesOf(destination, [
    OIDS.printerStatus,
    OIDS.deviceStatus,
    OIDS.errors,
    OIDS.pageCount,
    ...details,
  ]);
  const number = (oid: string): number | undefined => {
    const value = values.get(oid);
    return typeof value === 'number' ? value : undefined;
  };
  const [bits, model] = [values.get(OIDS.errors), values.get(OIDS.model)];
  const raised = ERROR_BITS.filter((_, bit) => Buffer.isBuffer(bits) && (bits[bit >> 3] ?? 0) & (0x80 >> (bit & 7)));
  const stopping = raised.filter(([, stops]) => stops).map(([text]) => text);
  // A printer that has stopped for a reason is offline too, which adds nothing.
  const faults = stopping.length > 1 ? stopping.filter((text) => text !== 'offline') : stopping;
  const status = number(OIDS.printerStatus);
  const isBusy = BUSY_STATES.includes(status ?? 0);
  if (faults.length === 0 && !isBusy && number(OIDS.deviceStatus) === DEVICE_DOWN) faults.push('offline');
  const levels = SUPPLIES_READ.flatMap((at) => {
    const [level = -1, capacity = 0] = [number(OIDS.level(at)), number(OIDS.capacity(at))];
    return level >= 0 && capacity > 0 ? [Math.round((100 * level) / capacity)] : [];
  });
  const running = status === undefined ? 'unknown' : isBusy ? 'printing' : 'ready';
  return {
    state: faults.length > 0 ? 'stopped' : running,
    faults,
    warnings: raised.filter(([, stops]) => !stops).map(([text]) => text),
    model: Buffer.isBuffer(model) ? printable(model.toString().replace(/\0+$/, '')) : undefined,
    toner: levels.length > 0 ? Math.min(...levels) : undefined,
    pageCount: number(OIDS.pageCount),
  };
}
