// Pages that Greenbar has put together itself, as for a bundle: one page of the page model to a line, as JSON.
// The reader trusts all but the text, so this format can be neither detected nor asked for.
import { Failure } from '../core/messages.js';
import type { Page } from '../core/page/model.js';
import { printable } from '../core/text.js';
import type { ReadOptions, ReadPage, ReadRequest } from './format.js';

export const ASSEMBLED: ReadOptions = { format: 'assembled', ccsid: 1208 };

const LINE_FEED = 0x0a;

export function assembledPage(page: Page): Buffer {
  // A Buffer has been through its own toJSON by the time it is passed in, so the original is looked up.
  function withBytes(this: Record<string, unknown>, key: string, value: unknown): unknown {
    const original = this[key];
    return original instanceof Uint8Array ? { base64: Buffer.from(original).toString('base64') } : value;
  }
  return Buffer.from(`${JSON.stringify(page, page.graphics && withBytes)}\n`);
}

function pageIn(json: string): Page {
  const withBytes = (_key: string, value: { base64?: string } | null): unknown =>
    value?.base64 === undefined ? value : Buffer.from(value.base64, 'base64');
  try {
    const page: Page = JSON.parse(json, json.includes('{"base64":') ? withBytes : undefined);
    // A save set may have been written by hand, and this text goes to terminals.
    return { ...page, runs: page.runs.map((run) => ({ ...run, text: printable(run.text) })) };
  } catch {
    // Only a save set can say that other data is in this format.
  }
  throw new Failure('GBR4410', 'The file cannot be read as its save set says: it does not hold assembled pages.', {
    cause: 'What came with the data has been altered.',
    remedy: 'Use another copy of it.',
  });
}

export async function* readAssembled({ source, from }: ReadRequest): AsyncGenerator<ReadPage> {
  let offset = from?.offset ?? 0;
  let pieces: Buffer[] = [];
  for await (const chunk of source.from(offset)) {
    let rest = chunk;
    for (let end = rest.indexOf(LINE_FEED); end >= 0; end = rest.indexOf(LINE_FEED)) {
      const line = Buffer.concat([...pieces, rest.subarray(0, end)]);
      yield { page: pageIn(line.toString()), start: { offset, state: null } };
      offset += line.length + 1;
      pieces = [];
      rest = rest.subarray(end + 1);
    }
    pieces.push(rest);
  }
}
