import { existsSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { diskFull } from '../explain.js';

const MEBIBYTE = 1024 * 1024;
/** Intake stops here, which leaves room for everything else that operators do. */
const LEAST_FREE = 16 * MEBIBYTE;
/** Held in a file against other programs that fill the disk, because even a delete has to write. */
const BALLAST = 4 * MEBIBYTE;

/** No program fills this much in the time that a look at the disk is trusted. */
const AMPLE = 4096 * MEBIBYTE;
const TRUSTED_MILLISECONDS = 100;

interface Space {
  free: number;
  total: number;
}

/** Keeps enough of the disk free for operators to sign on and delete. */
export class DiskReserve {
  /** Asked to free space before anything is refused. */
  reclaim = (): void => {};
  private readonly ballast: string;
  private isHeld: boolean;
  private seen: { space: Space; at: number } | undefined;

  constructor(private readonly directory: string) {
    this.ballast = join(directory, 'reserve');
    this.isHeld = existsSync(this.ballast);
  }

  /** It is asked several times for each file, so a disk with ample room is not looked at every time. */
  space(): Space {
    const { seen } = this;
    const now = performance.now();
    if (seen && seen.space.free >= AMPLE && now - seen.at < TRUSTED_MILLISECONDS) return seen.space;
    const { bavail, blocks, bsize } = statfsSync(this.directory);
    this.seen = { space: { free: bavail * bsize, total: blocks * bsize }, at: now };
    return this.seen.space;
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
