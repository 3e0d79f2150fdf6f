import type { Bytes } from '../../core/atomic-file.js';
import type { RangedFile } from '../../core/zip-reader.js';
import { requestS3, S3Refusal, type S3Reply, type S3Request, textsOf } from './s3-requests.js';
import { exists, existsAlready, type S3Address, type Volume, wholeOf } from './volume.js';

const FIRST_PART_SIZE = 8 * 1024 * 1024;
/** An upload has at most 10,000 parts, so they grow: the largest set is then 8 TB, which is more than S3 takes. */
const PARTS_OF_ONE_SIZE = 1000;

/** Parts of exact sizes, since some stores refuse uneven ones. The last may be short, and the only one empty. */
async function* partsOf(bytes: Bytes): AsyncGenerator<{ body: Buffer; isLast: boolean }> {
  let [part, filled, count] = [Buffer.allocUnsafe(FIRST_PART_SIZE), 0, 0];
  for await (const piece of bytes) {
    for (let start = 0; start < piece.length; ) {
      if (filled === part.length) {
        yield { body: part, isLast: false };
        const size = FIRST_PART_SIZE * 2 ** Math.floor(++count / PARTS_OF_ONE_SIZE);
        [part, filled] = [size === part.length ? part : Buffer.allocUnsafe(size), 0];
      }
      const taken = piece.subarray(start, start + part.length - filled);
      part.set(taken, filled);
      filled += taken.length;
      start += taken.length;
    }
  }
  yield { body: part.subarray(0, filled), isLast: true };
}

/** An S3-compatible store. An object appears only when its upload is complete. */
export class S3Volume implements Volume {
  private constructor(private readonly address: S3Address) {}

  /** Asks for a listing, since "not found" for an object would not tell a missing bucket from a missing file. */
  static async open(address: S3Address): Promise<Volume> {
    const volume = new S3Volume(address);
    await volume.listing({ prefix: `${address.prefix}greenbar-volume` });
    return volume;
  }

  private send(method: S3Request['method'], path: string, more: Partial<S3Request> = {}): Promise<S3Reply> {
    return requestS3(this.address, { method, key: this.address.prefix + path, ...more });
  }

  private listing(query: Record<string, string>): Promise<S3Reply> {
    return requestS3(this.address, { method: 'GET', query: { 'list-type': '2', ...query } });
  }

  private async complete(path: string, uploadId: string, tags: string[], size: number): Promise<void> {
    const parts = tags.map((tag, index) => `<Part><PartNumber>${index + 1}</PartNumber><ETag>${tag}</ETag></Part>`);
    const body = Buffer.from(`<CompleteMultipartUpload>${parts.join('')}</CompleteMultipartUpload>`);
    try {
      await this.send('POST', path, { query: { uploadId }, body, headers: { 'content-type': 'application/xml' } });
    } catch (error) {
      // A try whose answer was lost may have completed it.
      const isGone = error instanceof S3Refusal && error.reason === 'NoSuchUpload';
      if (!isGone || (await this.open(path))?.size !== size) throw error;
    }
  }

  private async upload(path: string, bytes: Bytes): Promise<void> {
    const headers = { 'content-type': 'application/octet-stream' };
    const tags: string[] = [];
    let uploadId: string | undefined;
    let size = 0;
    try {
      for await (const { body, isLast } of partsOf(bytes)) {
        if (isLast && uploadId === undefined) return void (await this.send('PUT', path, { body, headers }));
        uploadId ??= textsOf((await this.send('POST', path, { query: { uploads: '' }, headers })).body, 'UploadId')[0];
        if (uploadId === undefined) throw new Error('the store began no upload');
        const reply = await this.send('PUT', path, { query: { partNumber: String(tags.length + 1), uploadId }, body });
        tags.push(reply.headers.get('etag') ?? '');
        size += body.length;
        if (isLast) await this.complete(path, uploadId, tags, size);
      }
    } catch (error) {
      if (uploadId !== undefined) await this.send('DELETE', path, { query: { uploadId } }).catch(() => {});
      throw error;
    }
  }

  async write(path: string, bytes: Bytes): Promise<void> {
    if (await exists(this, path)) throw existsAlready(this.address.name, path);
    await this.upload(path, bytes);
  }

  async open(path: string): Promise<RangedFile | undefined> {
    const isMissing = (error: unknown): boolean => error instanceof S3Refusal && error.status === 404;
    const head = await this.send('HEAD', path).catch((error) => (isMissing(error) ? undefined : Promise.reject(error)));
    if (!head) return undefined;
    const read = async (offset: number, length: number): Promise<Buffer> => {
      const { body } = await this.send('GET', path, { headers: { range: `bytes=${offset}-${offset + length - 1}` } });
      if (body.length !== length) throw new Error(`the store gave ${body.length} bytes when asked for ${length}`);
      return body;
    };
    return { size: Number(head.headers.get('content-length')), read, close: async () => {} };
  }

  /** S3 has no rename, and its own copy stops at 5 GB. */
  async rename(from: string, to: string): Promise<void> {
    const source = await this.open(from);
    if (!source) throw new Error(`${from} has gone`);
    await this.upload(to, wholeOf(source));
    await this.remove(from);
  }

  async remove(path: string): Promise<void> {
    await this.send('DELETE', path);
  }

  async *list(): AsyncGenerator<string> {
    const { prefix } = this.address;
    let query: Record<string, string> = { prefix };
    // A page may be empty and still not be the last.
    for (;;) {
      const { body } = await this.listing(query);
      for (const key of textsOf(body, 'Key')) if (!key.endsWith('/')) yield key.slice(prefix.length);
      if (textsOf(body, 'IsTruncated')[0] !== 'true') return;
      const [token] = textsOf(body, 'NextContinuationToken');
      if (!token || token === query['continuation-token']) throw new Error('the store broke off its listing');
      query = { prefix, 'continuation-token': token };
    }
  }

  close(): void {}
}
