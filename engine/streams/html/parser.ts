import { Parser } from 'htmlparser2';
import { Failure } from '../../core/messages.js';

const DEEPEST = 1000;
const LONGEST_MARKUP_MEGABYTES = 16;
/** These shape no text. Reports often leave one open on every line, which must not count as nesting. */
const INLINE = new Set('a b big code em font i nobr small span strong tt u'.split(' '));

export interface Handler {
  open(name: string, attributes: Record<string, string>): void;
  close(name: string): void;
  add(text: string): void;
}

function pastLimit(what: string): Failure {
  return new Failure('GBR4407', `The HTML cannot be read: ${what}.`, {
    cause: 'It is damaged, or is not a report.',
    remedy: 'Export it again. With the format raw it is kept as it is.',
  });
}

class ParserWithoutInlineNesting extends Parser {
  protected override isVoidElement(name: string): boolean {
    return INLINE.has(name) || super.isVoidElement(name);
  }
}

/** The library holds a tag until it ends, and searches all open elements at each tag. This bounds both. */
export function boundedParser(handler: Handler): { write(text: string): void; end(): void } {
  let depth = 0;
  let held = 0;
  const parser = new ParserWithoutInlineNesting({
    onopentag(name, attributes) {
      held = 0;
      if (++depth > DEEPEST) throw pastLimit(`its elements are nested more than ${DEEPEST} deep`);
      handler.open(name, attributes);
    },
    onclosetag(name) {
      depth--;
      handler.close(name);
    },
    ontext(text) {
      held = 0;
      handler.add(text);
    },
    oncomment() {
      held = 0;
    },
  });
  return {
    write(text) {
      held += text.length;
      if (held > LONGEST_MARKUP_MEGABYTES * 1024 * 1024)
        throw pastLimit(`a tag or comment is longer than ${LONGEST_MARKUP_MEGABYTES} MB`);
      parser.write(text);
    },
    end: () => parser.end(),
  };
}
