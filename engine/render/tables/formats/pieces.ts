const PIECE_CHARACTERS = 32 * 1024;

/** Many small texts as few large pieces of UTF-8. */
export function* piecesOf(texts: Iterable<string>): Generator<Buffer> {
  let piece = '';
  for (const text of texts) {
    piece += text;
    if (piece.length < PIECE_CHARACTERS) continue;
    yield Buffer.from(piece);
    piece = '';
  }
  if (piece) yield Buffer.from(piece);
}
