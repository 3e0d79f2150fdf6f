// The part of neo-blessed that Greenbar uses: its screen buffer, and its drawing of differences.
declare module 'neo-blessed' {
  export type Line = [attribute: number, character: string][] & { dirty: boolean };

  export interface Program {
    cols: number;
    rows: number;
    cup(row: number, column: number): void;
    csr(top: number, bottom: number): void;
    showCursor(): void;
    hideCursor(): void;
    flush(): void;
  }

  export interface Screen {
    lines: Line[];
    olines: Line[];
    fullUnicode: boolean;
    program: Program;
    tput: { brokenACS: boolean };
    alloc(): void;
    draw(first: number, last: number): void;
    destroy(): void;
  }

  const blessed: {
    Screen: { bind(screen: Screen): void };
    program(options: object): Program;
    screen(options: object): Screen;
  };
  export default blessed;
}
