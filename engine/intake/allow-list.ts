import { BlockList, isIP } from 'node:net';
import { param } from '../cl/param.js';
import * as type from '../cl/types.js';

const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIP(address) === 6 ? 'ipv6' : 'ipv4');
const bitsIn = (address: string): number => (isIP(address) === 6 ? 128 : 32);

const network = type.scalar({
  hint: 'Address, or address/bits',
  length: 49,
  isText: true,
  expected: "an IP address or a network, such as '192.0.2.7' or '10.1.0.0/16'",
  read({ text }) {
    const [, address = '', bits = '0'] = /^([\da-f.:]+)(?:\/(\d{1,3}))?$/i.exec(text) ?? [];
    return isIP(address) && Number(bits) <= bitsIn(address) ? text.toLowerCase() : undefined;
  },
});

export const ALLOW = param(type.listOf(network, 100, '*ALL'), {
  prompt: 'Allowed addresses',
  help: "The addresses and networks that may connect, such as '192.0.2.7' '10.1.0.0/16'. Others are cut off unheard.",
  default: '*ALL',
});

/** An empty list allows everyone. */
export function isAllowed(networks: readonly string[], address: string): boolean {
  if (networks.length === 0) return true;
  const allowed = new BlockList();
  for (const entry of networks) {
    const [start = '', bits = bitsIn(start)] = entry.split('/');
    allowed.addSubnet(start, Number(bits), familyOf(start));
  }
  return allowed.check(address, familyOf(address));
}
