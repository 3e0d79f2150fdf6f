import { listen } from '../../../engine/core/listen.js';
import { IppPort } from './ipp-port.js';
import { Mechanism } from './mechanism.js';
import { rawPort } from './raw-port.js';
import { startSnmpAgent } from './snmp-agent.js';

const HOST = '127.0.0.1';

export interface SimulatedPrinter {
  mechanism: Mechanism;
  ipp: IppPort;
  /** The parameters of CRTDEVPRT that reach it in each way. */
  reachedBy: Record<'raw' | 'pjl' | 'snmp' | 'ipp', string>;
  close(): Promise<void>;
}

/** A printer on free ports of this machine's loopback address, with a raw port, PJL, SNMP and IPP. */
export async function simulatePrinter({ millisecondsPerPage = 0, speaksPjl = true } = {}): Promise<SimulatedPrinter> {
  const mechanism = new Mechanism(millisecondsPerPage);
  const ipp = new IppPort(mechanism);
  const listeners = await Promise.all([
    listen(rawPort(mechanism, speaksPjl), 'raw', { host: HOST, port: 0 }),
    listen(ipp.server, 'ipp', { host: HOST, port: 0 }),
    startSnmpAgent(mechanism, HOST),
  ]);
  const [raw, web, agent] = listeners.map(({ port }) => port);
  const socket = `URI('socket://${HOST}:${raw}') SNMPPORT(${agent})`;
  return {
    mechanism,
    ipp,
    reachedBy: {
      raw: socket,
      pjl: `${socket} SYSDRVPGM(*HPPJLDRV)`,
      snmp: `${socket} SYSDRVPGM(*IBMSNMPDRV)`,
      ipp: `URI('ipp://${HOST}:${web}/ipp/print')`,
    },
    async close() {
      mechanism.switchOff();
      await Promise.all(listeners.map((listener) => listener.close()));
    },
  };
}
