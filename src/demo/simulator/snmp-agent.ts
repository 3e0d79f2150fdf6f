import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import snmp from 'net-snmp';
import type { Listener } from '../../../engine/core/listen.js';
import { type Fault, type Mechanism, MODEL, TONER } from './mechanism.js';

/** In the first byte of hrPrinterDetectedErrorState. */
const ERROR_BITS: Record<Fault, number> = { paper: 0x40, toner: 0x10, door: 0x08, jam: 0x04, offline: 0x02 };

const { Integer, OctetString, Counter } = snmp.ObjectType;
/** Each table's entry, how many numbers index a row, and the number and type of each column. */
const TABLES: Record<string, { oid: string; indexes: number; columns: [number, number][] }> = {
  device: {
    oid: '1.3.6.1.2.1.25.3.2.1',
    indexes: 1,
    columns: [
      [3, OctetString],
      [5, Integer],
    ],
  },
  printer: {
    oid: '1.3.6.1.2.1.25.3.5.1',
    indexes: 1,
    columns: [
      [1, Integer],
      [2, OctetString],
    ],
  },
  marker: { oid: '1.3.6.1.2.1.43.10.2.1', indexes: 2, columns: [[4, Counter]] },
  supplies: {
    oid: '1.3.6.1.2.1.43.11.1.1',
    indexes: 2,
    columns: [
      [8, Integer],
      [9, Integer],
    ],
  },
};

/** net-snmp takes port 0 to mean 161, so a free port is found first. */
async function freePort(host: string): Promise<number> {
  const socket = createSocket('udp4');
  await once(socket.bind(0, host), 'listening');
  const { port } = socket.address();
  await once(socket.close(), 'close');
  return port;
}

/** Answers SNMP v1 and v2c for the community "public". */
export async function startSnmpAgent(mechanism: Mechanism, host: string): Promise<Listener> {
  const port = await freePort(host);
  const agent = snmp.createAgent({ port, address: host }, () => {});
  agent.getAuthorizer().addCommunity('public');
  const mib = agent.getMib();
  const maxAccess = snmp.MaxAccess['read-only'];
  for (const [name, { oid, indexes, columns }] of Object.entries(TABLES)) {
    const keys = Array.from({ length: indexes }, (_, at): [number, number] => [100 + at, Integer]);
    const tableColumns = [...keys, ...columns].map(([number, type]) => ({
      number,
      name: `${name}${number}`,
      type,
      maxAccess,
    }));
    const tableIndex = keys.map(([number]) => ({ columnName: `${name}${number}` }));
    mib.registerProvider({ name, type: snmp.MibProviderType.Table, oid, maxAccess, tableColumns, tableIndex });
  }
  const refresh = (): void => {
    const { fault, isPrinting, pages } = mechanism;
    mib.addTableRow('device', [1, MODEL, fault ? 5 : 2]);
    mib.addTableRow('printer', [1, fault ? 1 : isPrinting ? 4 : 3, Buffer.of(fault ? ERROR_BITS[fault] : 0)]);
    mib.addTableRow('marker', [1, 1, pages.length]);
    mib.addTableRow('supplies', [1, 1, 100, TONER]);
  };
  refresh();
  mechanism.changed.listen(refresh);
  return { port, close: async () => agent.close() };
}
