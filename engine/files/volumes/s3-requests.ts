import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { S3Address } from './volume.js';

export interface S3Request {
  method: 'GET' | 'HEAD' | 'PUT' | 'POST' | 'DELETE';
  /** Absent for a request about the bucket. */
  key?: string;
  query?: Record<string, string>;
  headers?: Record<string, string>;
  body?: Buffer;
}

export interface S3Reply {
  headers: Headers;
  body: Buffer;
}

export class S3Refusal extends Error {
  constructor(
    readonly status: number,
    readonly reason: string,
    detail = '',
  ) {
    super(`the store answered ${[status, reason].filter(Boolean).join(' ')}${detail && ` (${detail})`}`);
  }
}

const TRIES = 5;
const FIRST_WAIT = 200;
/** For one request, which carries at most one part. */
const LONGEST_WAIT = 300_000;
const PASSING_FAULTS = ['InternalError', 'SlowDown', 'RequestTimeout', 'ServiceUnavailable'];
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** The text of each element of that name. The replies that are read here have no attributes and no CDATA. */
export function textsOf(xml: Buffer, element: string): string[] {
  const unescaped = (_: string, name: string): string =>
    ENTITIES[name] ?? String.fromCodePoint(Number(name.replace('#', '0')));
  return [...xml.toString().matchAll(new RegExp(`<${element}>([^<]*)</${element}>`, 'g'))].map(([, text = '']) =>
    text.replace(/&(amp|lt|gt|quot|apos|#\d{1,6}|#x[\da-fA-F]{1,5});/g, unescaped),
  );
}

function isPassing(error: unknown): boolean {
  if (!(error instanceof S3Refusal)) return true;
  return (error.status >= 500 && error.status !== 501) || error.status === 429 || PASSING_FAULTS.includes(error.reason);
}

/** In steps, so that a large part does not keep key presses waiting. */
async function checksumsOf(body: Buffer): Promise<Record<string, string>> {
  const [md5, sha256] = [createHash('md5'), createHash('sha256')];
  const step = 512 * 1024;
  for (let start = 0; start < body.length; start += step) {
    for (const hash of [md5, sha256]) hash.update(body.subarray(start, start + step));
    await new Promise(setImmediate);
  }
  const signed = { 'x-amz-content-sha256': sha256.digest('hex') };
  // A bucket with Object Lock refuses data that comes without Content-MD5.
  return body.length === 0 ? signed : { ...signed, 'content-md5': md5.digest('base64') };
}

async function attempt(address: S3Address, { method, key, query = {}, headers, body }: S3Request): Promise<S3Reply> {
  const { AwsV4Signer } = await import('aws4fetch');
  const path = key === undefined ? '' : `/${key.split('/').map(encodeURIComponent).join('/')}`;
  const search = Object.entries(query).map(([name, value]) => `${name}=${encodeURIComponent(value)}`);
  const signed = await new AwsV4Signer({
    method,
    url: `${address.bucketUrl}${path}${search.length > 0 ? `?${search.join('&')}` : ''}`,
    headers: { ...headers, ...(await checksumsOf(body ?? Buffer.alloc(0))) },
    service: 's3',
    region: address.region,
    accessKeyId: address.accessKey,
    secretAccessKey: address.secretKey,
  }).sign();
  // fetch would offer gzip, and a compressed answer to HEAD does not give the object's length.
  signed.headers.set('accept-encoding', 'identity');
  const signal = AbortSignal.timeout(LONGEST_WAIT);
  const response = await fetch(signed.url, { method, headers: signed.headers, body, signal, redirect: 'manual' });
  const reply = { headers: response.headers, body: Buffer.from(await response.arrayBuffer()) };
  // Completing an upload can fail after the status 200 has been sent.
  const hasFailedLate = method === 'POST' && reply.body.includes('<Error>');
  if (response.ok && !hasFailedLate) return reply;
  const [reason = ''] = textsOf(reply.body, 'Code');
  throw new S3Refusal(response.status, reason, textsOf(reply.body, 'Message')[0]?.slice(0, 200));
}

/** Sends one signed request, and again after a fault of the network or a passing one of the store. */
export async function requestS3(address: S3Address, request: S3Request): Promise<S3Reply> {
  for (let tries = 1; ; tries++) {
    try {
      return await attempt(address, request);
    } catch (error) {
      // fetch says only "fetch failed", and keeps the reason in the cause.
      if (tries === TRIES || !isPassing(error)) throw error instanceof TypeError ? (error.cause ?? error) : error;
      await sleep(FIRST_WAIT * 2 ** (tries - 1) * (0.5 + Math.random() / 2));
    }
  }
}
