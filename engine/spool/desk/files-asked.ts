/** The files that the running command of a session has asked to read, so that their trails can say so. */
export class FilesAsked {
  /** Absent between commands, when a prompt may look a file up without reading it. */
  current: Set<number> | undefined;

  note(fileId: number): void {
    this.current?.add(fileId);
  }
}
