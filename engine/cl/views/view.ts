export type Sequence<Item> = Iterable<Item> | AsyncIterable<Item>;

/** What a WRK or DSP command gives. A terminal shows it on a screen; a script gets it as text or as JSON. */
export interface View {
  readonly title: string;
  /** The `rows` of `--json`, whole and in display order. */
  rows(): Sequence<object>;
  /** Pieces of text, which carry their own line ends and are safe for a terminal. */
  text(): Sequence<string>;
}

/** A label and its value. */
export interface Fact {
  label: string;
  value: string;
  help?: string;
}
