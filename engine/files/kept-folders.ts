import { Failure } from '../core/messages.js';

const stepsOf = (path: string): string[] => path.split('/').filter(Boolean);

/**
 * The folders that Greenbar makes when it first needs them. Whoever made one first would own it, and could then hide,
 * move or exchange other people's files in it. A step of `*` stands for any name.
 */
export class KeptFolders {
  private readonly sources: (() => string[])[] = [() => ['/QSYS.LIB/*', '/home/*']];

  add(source: () => string[]): void {
    this.sources.push(source);
  }

  /** Whether a path is one of them or leads to one. A user's home folder is theirs to make. */
  isKeptFrom(user: string, path: string): boolean {
    if (path === `/home/${user}`) return false;
    const steps = stepsOf(path);
    const leadsTo = (kept: string[]): boolean => steps.every((step, index) => [step, '*'].includes(kept[index] ?? ''));
    return this.sources.some((source) => source().map(stepsOf).some(leadsTo));
  }
}

export function keptFolderRefusal(path: string): Failure {
  return new Failure('CPFA09C', `Not authorized to create ${path}.`, {
    cause: "The name is kept for a folder that other people's files go to, such as a printer's or a home folder.",
    remedy: 'Choose another name, or ask a user with *ALLOBJ.',
  });
}
