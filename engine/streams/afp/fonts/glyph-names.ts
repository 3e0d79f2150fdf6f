// IBM's graphic character ids, by which code pages and character sets refer to characters.

/** A letter's id is L, the letter, and one of these numbers. The number after it is the capital. */
const ACCENTS: Record<number, string> = {
  1: '',
  11: '\u0301',
  13: '\u0300',
  15: '\u0302',
  17: '\u0308',
  19: '\u0303',
  21: '\u030c',
  23: '\u0306',
  25: '\u030b',
  27: '\u030a',
  29: '\u0307',
  31: '\u0304',
  41: '\u0327',
  43: '\u0328',
};

/** Each string has the characters numbered from 01. */
const SERIES: Record<string, string> = {
  ND: '1234567890',
  SP: ' !¡"\'(),_-./:;?¿«»‘’“”',
  SA: '+±<=>÷×',
  SC: '¤£$¢¥',
  SM: '#%&*@[\\]',
};

const OTHERS = new Map(
  `SC20€ SM11{ SM13| SM14} SM17µ SM19° SM20º SM21ª SM24§ SM25¶ SM52© SM53® SM54™ SM57• SM65¦ SM66¬ SD11´ SD13\` SD15^
SD17¨ SD19~ LS61ß LA51æ LA52Æ LO51œ LO52Œ LO61ø LO62Ø LL61ł LL62Ł NF01½ NF04¼ NF05¾`
    .split(/\s+/)
    .map((entry) => [entry.slice(0, 4), entry.slice(4)]),
);

function latinLetter(letter: string, number: number): string | undefined {
  const isCapital = number % 2 === 0;
  const accent = ACCENTS[isCapital ? number - 1 : number];
  if (accent === undefined) return undefined;
  const character = ((isCapital ? letter : letter.toLowerCase()) + accent).normalize('NFC');
  return character.length === 1 ? character : undefined;
}

export function characterNamed(id: string): string | undefined {
  if (/^U000[\dA-F]{4}$/.test(id)) return String.fromCharCode(Number.parseInt(id.slice(4), 16));
  // A fifth character that is not 0 marks a variant, such as a superscript.
  const [, series = '', digits] = /^([A-Z]{2})(\d\d)0/.exec(id) ?? [];
  const number = Number(digits);
  const listed = OTHERS.get(series + digits) ?? SERIES[series]?.[number - 1];
  return listed ?? (series.startsWith('L') ? latinLetter(series.charAt(1), number) : undefined);
}
