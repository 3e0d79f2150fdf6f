import { createCipheriv, randomBytes } from 'node:crypto';
import { appendFile, mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { SCRATCH_CIPHER, SCRATCH_IV } from '../../archive/sets/sources.js';
import type { Site } from '../../core/site.js';

const WRITTEN_AT_A_TIME = 64 * 1024;

/** Gives `work` a folder under tmp/, which goes when it ends or, after a crash, at the next start. */
export async function withScratchFolder<Result>(
  site: Site,
  work: (folder: string) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(join(site.directory, 'tmp', 'backup-'));
  return work(folder).finally(() => rm(folder, { recursive: true, force: true }));
}

/** Lines of JSON on their way to a set. They can quote mail, so they are encrypted with a key that is never stored. */
export class ScratchLines {
  private readonly key = randomBytes(32);
  private readonly cipher = createCipheriv(SCRATCH_CIPHER, this.key, SCRATCH_IV);
  private waiting = '';

  constructor(private readonly hostPath: string) {}

  /** Each write gives the main thread back, so that no key press waits for a long table. */
  async add(line: unknown): Promise<void> {
    this.waiting += `${JSON.stringify(line)}\n`;
    if (this.waiting.length >= WRITTEN_AT_A_TIME) await this.flush();
  }

  async finish(): Promise<{ hostPath: string; key: string }> {
    await this.flush();
    return { hostPath: this.hostPath, key: this.key.toString('hex') };
  }

  private async flush(): Promise<void> {
    const bytes = this.cipher.update(this.waiting);
    this.waiting = '';
    await appendFile(this.hostPath, bytes, { mode: 0o600 });
  }
}
