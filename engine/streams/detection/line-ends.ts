// A carriage return alone either ends a line, as on an old Mac, or prints the line over.

const LETTER = /[\p{L}\p{N}]/u;

/** Whether `over` would spoil `under`. One character repeated is a mask or a strike-through, and is meant to. */
function spoils(under: string, over: string): boolean {
  if (/^ *(\S)\1{2}(\1| )*$/.test(over)) return false;
  for (let index = 0; index < Math.min(under.length, over.length); index++) {
    const [first = '', second = ''] = [under[index], over[index]];
    if (first !== second && LETTER.test(first) && LETTER.test(second)) return true;
  }
  return false;
}

const emphasises = (under: string, over: string): boolean =>
  /^[ _]+$/.test(over) || /^[ _]+$/.test(under) || under.includes(over.trim());

export interface Returns {
  endLines: boolean;
  /** Some print text over other text, which then shows only on paper. */
  hideText: boolean;
}

export function judgeReturns(text: string): Returns {
  if (!text.includes('\r') || !/\r(?![\r\n])/.test(text)) return { endLines: false, hideText: false };
  let [pairs, spoiled, emphasised] = [0, 0, 0];
  for (const line of text.split(/[\n\f]/)) {
    const parts = line.split('\r').filter((part) => part.trim() !== '');
    for (let index = 1; index < parts.length; index++) {
      const [under = '', over = ''] = [parts[index - 1], parts[index]];
      pairs++;
      if (spoils(under, over)) spoiled++;
      else if (emphasises(under, over)) emphasised++;
    }
  }
  const isMixed = text.includes('\r\n') && /[^\r]\n/.test(text);
  const hasLineFeeds = text.trimEnd().includes('\n') || (text.includes('\n') && pairs < 2);
  const endLines = hasLineFeeds
    ? spoiled >= (isMixed ? 1 : 2) && spoiled > (pairs - emphasised) / 2 && spoiled > emphasised
    : spoiled > 0 || emphasised < pairs || pairs === 0;
  return { endLines, hideText: !endLines && spoiled > 0 };
}
