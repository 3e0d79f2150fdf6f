import { existsSync, realpathSync } from 'node:fs';
import { posix } from 'node:path';
import { type Defined, definition } from '../../cl/definitions/definition.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { description, type Param, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { type Actor, hasSpecial, identityOf, requireSpecial } from '../../security/authority.js';
import { requireLocalAdministrator } from '../../security/local-administrator.js';
import { Grants } from '../../security/objects/grants.js';
import { AUT, hasRights } from '../../security/objects/rights.js';
import { Secrets, sealSecret } from '../../security/secrets.js';
import { isWithin, mounts } from '../mounts.js';
import type { VolumeAddress } from './volume.js';

function optionalText(length: number, prompt: string, help: string): Param<string> {
  return param(type.orSpecial(type.text(length, { keepsCase: true }), '*NONE'), { prompt, help, default: '*NONE' });
}

function optionalSecret(prompt: string, help: string): Param<string> {
  return param(type.orSpecial(type.secret(), '*NONE'), { prompt, help, default: '*NONE', seal: sealSecret });
}

const attributes = {
  URI: param(type.text(1024, { keepsCase: true, hint: 'Folder or URI' }), {
    prompt: 'Where it is',
    help: "A folder of this machine, such as '/mnt/tape'; 'sftp://host:22/folder'; or 's3://bucket/prefix'.",
    required: true,
  }),
  USER: optionalText(128, 'User or access key', 'The user on an SFTP server, or the access key id of an S3 store.'),
  PASSWORD: optionalSecret(
    'Password or secret key',
    "The SFTP password, the passphrase of KEYFILE, or S3's secret access key. It is stored encrypted.",
  ),
  KEYFILE: optionalText(
    1024,
    'SFTP private key file',
    'A file of this machine to sign on with, in place of a password.',
  ),
  HOSTKEY: optionalText(
    64,
    'SFTP host key',
    "The server's fingerprint, as 'SHA256:…'. No other server is trusted. CHKVOL shows the one that it offers.",
  ),
  ENDPOINT: optionalText(255, 'S3 endpoint', "Such as 'https://store.example.com:9000'. *NONE is Amazon S3."),
  REGION: optionalText(32, 'S3 region', "The bucket's region. *NONE is us-east-1, which most other stores accept."),
  SETPWD: optionalSecret(
    'Password for save sets',
    'Encrypts each save set on it with AES-256. Keep a copy elsewhere: without it no one can read them. A set opens only with the password that it was written with.',
  ),
  AUT: {
    ...AUT,
    help: 'With *USE, everyone may save and restore their own files here. Users with *SAVSYS or *SPLCTL always may.',
    default: '*EXCLUDE',
  },
  TEXT: description,
};

export type DefinedVolume = Defined<typeof attributes>;

const KEYWORDS_OF = {
  folder: [],
  sftp: ['USER', 'PASSWORD', 'KEYFILE', 'HOSTKEY'],
  s3: ['USER', 'PASSWORD', 'ENDPOINT', 'REGION'],
} as const;

function refusal(keyword: string, cause: string): Failure {
  return new Failure('GBR3306', `${keyword} is not valid for this volume: ${cause}.`, {
    cause: 'A volume is a folder of this machine, a folder on an SFTP server, or a bucket in an S3 store.',
    remedy: `Correct ${keyword}. F1 on it gives examples.`,
    keyword,
  });
}

const unlessNone = (value: string): string | undefined => (value === '*NONE' ? undefined : value);

function urlOf(keyword: string, text: string, ...schemes: string[]): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !schemes.includes(url.protocol)) throw refusal(keyword, `it must start with ${schemes.join('// or ')}//`);
  if (url.username || url.password) throw refusal(keyword, 'the user and the password go in USER and PASSWORD');
  if (url.search || url.hash || /%(?![0-7][\da-f])/i.test(text))
    throw refusal(keyword, 'write ?, # and % as %3F, %23 and %25');
  if (!url.hostname && url.protocol !== 'file:') throw refusal(keyword, 'it names no host or bucket');
  return url;
}

/** Its secrets are still sealed. */
function sealedAddressOf({ name, attributes: given }: DefinedVolume): VolumeAddress {
  if (given.URI.startsWith('/')) return { kind: 'folder', name, path: posix.resolve(given.URI) };
  const url = urlOf('URI', given.URI, 'file:', 'sftp:', 's3:');
  const path = decodeURIComponent(url.pathname);
  if (url.protocol === 'file:') return { kind: 'folder', name, path: posix.resolve(path) };
  if (given.USER === '*NONE') throw refusal('USER', 'one is needed');
  if (url.protocol === 'sftp:') {
    const place = { host: url.hostname.replace(/^\[|\]$/g, ''), port: Number(url.port || 22), path: path || '.' };
    const keys = { keyFile: unlessNone(given.KEYFILE), hostKey: unlessNone(given.HOSTKEY) };
    return { kind: 'sftp', name, ...place, user: given.USER, password: unlessNone(given.PASSWORD), ...keys };
  }
  const region = unlessNone(given.REGION) ?? 'us-east-1';
  if (!/^[\w-]+$/.test(region)) throw refusal('REGION', 'it holds more than letters, digits and dashes');
  const endpoint = urlOf(
    'ENDPOINT',
    unlessNone(given.ENDPOINT) ?? `https://s3.${region}.amazonaws.com`,
    'https:',
    'http:',
  );
  const bucketUrl = `${endpoint.href.replace(/\/$/, '')}/${url.hostname}`;
  const prefix = `${path}/`.replace(/\/+/g, '/').slice(1);
  return { kind: 's3', name, bucketUrl, prefix, region, accessKey: given.USER, secretKey: given.PASSWORD };
}

function checkFolder(path: string, site: Site): void {
  const real = existsSync(path) ? realpathSync(path) : path;
  const data = realpathSync(site.directory);
  if (isWithin(real, data) || isWithin(data, real)) throw refusal('URI', 'it overlaps the data directory');
  for (const { name, attributes: mount } of site.use(Definitions).list(mounts)) {
    const isShared = mount.DTAAUT !== '*EXCLUDE' && isWithin(real, posix.resolve(mount.HOSTPATH));
    if (isShared) throw refusal('URI', `everyone could read its save sets through the mounted folder ${name}`);
  }
}

function reachesThisMachine({ URI, KEYFILE }: DefinedVolume['attributes']): boolean {
  return !/^(sftp|s3):/i.test(URI) || KEYFILE !== '*NONE';
}

export const volumes = definition({
  type: '*VOL',
  noun: 'volume',
  help: 'A volume is where save sets are kept: a folder (which is how tape with LTFS, optical discs and NFS appear), an SFTP server or an S3-compatible store.',
  keyword: 'VOL',
  suffix: 'VOL',
  attributes,
  listed: { URI: 36, TEXT: 22 },
  authorize(action, session, _volume, proposed) {
    if (action === 'display') return;
    // Whoever says where a volume is can read all that is saved to it.
    requireSpecial(session, `${action} a volume`, '*ALLOBJ');
    if (proposed && reachesThisMachine(proposed.attributes)) {
      requireLocalAdministrator(session, `${action} a volume that uses files of this machine`);
    }
  },
  check(volume, site) {
    const address = sealedAddressOf(volume);
    const usable: readonly string[] = KEYWORDS_OF[address.kind];
    for (const keyword of [...KEYWORDS_OF.sftp, ...KEYWORDS_OF.s3]) {
      if (volume.attributes[keyword] === '*NONE' || usable.includes(keyword)) continue;
      throw refusal(keyword, `it has no meaning for ${address.kind === 'folder' ? 'a folder' : address.kind}`);
    }
    if (address.kind === 'folder') checkFolder(address.path, site);
  },
});

/** It checks no authority. */
export function addressOf(site: Site, volume: DefinedVolume): VolumeAddress {
  const address = sealedAddressOf(volume);
  const secrets = site.use(Secrets);
  if (address.kind === 's3') return { ...address, secretKey: secrets.open(address.secretKey) };
  return address.kind === 'sftp'
    ? { ...address, password: address.password && secrets.open(address.password) }
    : address;
}

export function setPasswordOf(site: Site, volume: DefinedVolume): string | undefined {
  return unlessNone(site.use(Secrets).open(volume.attributes.SETPWD));
}

/** The volume of that name, if the user may save to it and restore from it. */
export function usableVolume(actor: Actor, name: string): DefinedVolume {
  const { site, user } = actor;
  const volume = site.use(Definitions).require(volumes, name);
  const access = site.use(Grants).accessOf(volumes.type, volume);
  if (hasSpecial(actor, '*SAVSYS', '*SPLCTL') || hasRights(identityOf(actor), access, '*READ')) return volume;
  throw new Failure('GBR3307', `Not authorized to volume ${name}.`, {
    cause: `${user} has neither *USE authority to it, nor *SAVSYS or *SPLCTL.`,
    remedy: `Ask an administrator for GRTOBJAUT ${name} *VOL ${user} *USE.`,
  });
}
