import type { QualifiedName } from '../../core/names.js';
import type { PrinterFileValues } from './printer-files.js';

/** From the inside out. The commands of a session or a script are at one call level, and the job stands around that. */
export const LEVELS = ['*CALLLVL', '*JOB'] as const;
export type Level = (typeof LEVELS)[number];

/** Stands for every printer file. */
export const ALL_PRINTER_FILES = '*PRTF';

export interface Override {
  /** The name of a printer file, or *PRTF. */
  file: string;
  level: Level;
  /** Overrides further out do not apply. */
  isSecure: boolean;
  toFile?: QualifiedName;
  spooledName?: string;
  values: Partial<PrinterFileValues>;
}

export interface Overridden extends Pick<Override, 'spooledName' | 'values'> {
  file: QualifiedName;
}

/** The overrides of one session. They end with it. */
export class Overrides {
  all: readonly Override[] = [];

  /** @compat It replaces an earlier one for the same file at the same level, whole. */
  add(override: Override): void {
    this.remove(({ file, level }) => file === override.file && level === override.level);
    this.all = [...this.all, override];
  }

  remove(isMeant: (override: Override) => boolean): void {
    this.all = this.all.filter((override) => !isMeant(override));
  }

  /** @compat At each level the file's own override applies, or else that for *PRTF. The outer one has the last word. */
  applyTo(file: QualifiedName): Overridden {
    let merged: Overridden = { file, values: {} };
    for (const level of LEVELS) {
      const named = (name: string): Override | undefined =>
        this.all.find((override) => override.level === level && override.file === name);
      const override = named(merged.file.name) ?? named(ALL_PRINTER_FILES);
      if (!override) continue;
      merged = {
        file: override.toFile ?? merged.file,
        spooledName: override.spooledName ?? merged.spooledName,
        values: { ...merged.values, ...override.values },
      };
      if (override.isSecure) break;
    }
    return merged;
  }
}
