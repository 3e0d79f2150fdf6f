import { cellsOf, fit, sliceColumns, WIDE_TAIL, widthOf } from '../../engine/core/text.js';

export interface FieldOptions {
  /** In characters. A field that holds more than it shows scrolls. */
  length: number;
  isSecret?: boolean;
  /** The characters that belong in it. Any other goes to the command line. */
  accepts?: RegExp;
}

const charactersOf = (text: string): string[] => cellsOf(text).filter((cell) => cell !== WIDE_TAIL);

/** An input field: its text, and the place in it where typing goes. */
export class Field {
  position = 0;
  isInError = false;
  private characters: string[] = [];
  private scroll = 0;
  /** See `offer`. */
  isOffered = false;

  constructor(readonly options: FieldOptions) {}

  get value(): string {
    const text = this.characters.join('');
    return this.options.isSecret ? text : text.trim();
  }

  set value(text: string) {
    this.characters = charactersOf(text);
    this.position = 0;
    this.isOffered = false;
  }

  /**
   * Fills the field with a value that typing at its start replaces whole.
   * @compat On a 5250, typing P1 over *SAME leaves P1AME.
   */
  offer(text: string): void {
    this.value = text;
    this.isOffered = true;
  }

  private text(end?: number): string {
    const count = end ?? this.characters.length;
    if (this.options.isSecret && !this.isOffered) return ' '.repeat(count);
    return this.characters.slice(0, count).join('') + ' '.repeat(Math.max(0, count - this.characters.length));
  }

  /** The part that is in view, scrolled so that it holds the position. */
  shown(width: number): string {
    const at = widthOf(this.text(this.position));
    const isWhole = this.position >= this.options.length && at <= width;
    this.scroll = isWhole ? 0 : Math.min(Math.max(this.scroll, at - width + 1), at);
    const rest = sliceColumns(this.text(), this.scroll);
    return this.position === 0 ? fit(rest, width) : fit(sliceColumns(rest, 0, width), width);
  }

  /** How far from the field's first column the cursor is. */
  get cursorOffset(): number {
    return widthOf(this.text(this.position)) - this.scroll;
  }

  moveToOffset(offset: number): void {
    this.position = 0;
    while (this.cursorOffset < offset && this.position < this.options.length - 1) this.position++;
  }

  moveToEnd(): void {
    this.position = Math.min(charactersOf(this.characters.join('').trimEnd()).length, this.options.length);
  }

  get isAtEndOfText(): boolean {
    return this.position >= this.characters.length;
  }

  /** Types one character. Returns false if there is no room for it. */
  type(character: string, isInserting: boolean): boolean {
    if (this.isOffered && this.position === 0 && !isInserting) this.characters = [];
    this.isOffered = false;
    if (/^\p{M}/u.test(character) && this.position > 0) {
      this.characters[this.position - 1] = (this.characters[this.position - 1] ?? ' ') + character;
      return true;
    }
    const { length } = this.options;
    if (this.position >= length || (isInserting && (this.characters[length - 1] ?? ' ') !== ' ')) return false;
    while (this.characters.length < this.position) this.characters.push(' ');
    this.characters.splice(this.position++, isInserting ? 0 : 1, character);
    this.characters.length = Math.min(this.characters.length, length);
    return true;
  }

  erase(from: number, count = Number.POSITIVE_INFINITY): void {
    this.characters.splice(from, count);
    this.position = from;
    this.isOffered = false;
  }
}
