import { existsSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { diskFull } from '../explain.js';

const MEBIBYTE = 1024 * 1024;
/** Intake stops here, which leaves room for everything else that operators do. */
const LEAST_FREE = 16 * MEBIBYTE;
/** Held in a file against other programs that fill the disk, because even a delete has to write. */
const BALLAST = 4 * MEBIBYTE;

/** Keeps enough of the disk free for operators to sign on and delete. */
export class DiskReserve {
  /** Asked to free space before anything is refused. */
  reclaim = (): void => {};
  private readonly ballast: string;
  private isHeld: boolean;

  constructor(private readonly directory: string) {
    this.ballast = join(directory, 'reserve');
    this.isHeld = existsSync(this.ballast);
  }

  space(): { free: number; total: number } {
    const { bavail, blocks, bsize } = statfsSync(this.directory);
    return { free: bavail * bsize, total: blocks * bsize };
  }

  private hasRoom(bytes: number): boolean {
    return this.space().free - bytes >= LEAST_FREE + (this.isHeld ? 0 : BALLAST);
  }

  /** Refuses new data that would eat into the reserve. */
  requireRoom(bytes = 0): void {
    if (!this.hasRoom(bytes)) {
      this.reclaim();
      if (!this.hasRoom(bytes)) throw diskFull();
    }
    if (this.isHeld) return;
    writeFileSync(this.ballast, Buffer.alloc(BALLAST), { mode: 0o600 });
    this.isHeld = true;
  }

  /** Gives the ballast up. Returns false if it had gone already. */
  release(): boolean {
    const wasHeld = this.isHeld;
    rmSync(this.ballast, { force: true });
    this.isHeld = false;
    return wasHeld;
  }
}
