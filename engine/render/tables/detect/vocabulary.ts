// The few words that reports use alike, in English, German, French, Spanish, Italian and Dutch. None decides alone.

const alternatives = (words: string): string => words.trim().split(/\s+/).join('|');
// The first lookahead changes no match. It passes quickly over the blanks and digits that most of a line is.
const anyOf = (words: string): string => `(?![ \\d])(?<![\\p{L}\\d])(?:${alternatives(words)})(?![\\p{L}\\d])`;

const KIND_OF_TOTAL = '(?:sub|grand|sous)?-?';
const TOTAL_WORDS = `tota(?:ls?|les?|li|ux|al) sum sums suma somme \\p{L}*summen? \\p{L}*gesamt
  gesamtbetrag übertrag uebertrag (?:brought|carried|balance)\\sf(?:orwar|w)d [bc]/f(?:wd)? (?:opening|closing|beginning|ending)\\sbalance
  (?:anfangs|end)(?:saldo|bestand) average avg durchschnitt 合計 小計`;
const TOTALS = anyOf(KIND_OF_TOTAL + TOTAL_WORDS);
const COUNTS = anyOf('count min max number\\sof no\\.\\sof anzahl records? rows lines items printed listed selected');

export const TOTAL = new RegExp(TOTALS, 'iu');
/** The same words, less whatever may stand before them. It finds more than TOTAL does, in a quarter of the time. */
const TOTAL_ENDINGS = new RegExp(alternatives(TOTAL_WORDS.replaceAll('\\p{L}*', '')), 'iu');
export const namesTotal = (text: string): boolean => TOTAL_ENDINGS.test(text) && TOTAL.test(text);
export const STARTS_AS_TOTAL = new RegExp(`^[\\W\\d]*(?:(?:grand|final|report|sub)\\s)?${TOTALS}`, 'iu');
export const ENDS_AS_TOTAL = new RegExp(`${TOTALS}[\\W\\d]*$`, 'iu');
/** "12 records printed", "Number of items: 12". */
export const COUNT = new RegExp(`^\\W*(?:[\\d,.]+\\s+(?:\\p{L}+\\s)?${COUNTS}|${COUNTS}\\D*[\\d,.]+\\W*$)`, 'iu');
export const OPENING_BALANCE =
  /\b(?:(?:opening|beginning|previous) bal(?:ance)?|(?:balance )?(?:brought forward|b\/f(?:wd)?)|balance forward|anfangs(?:saldo|bestand)|saldovortrag)\b/i;
export const GRAND = new RegExp(anyOf('grand final report overall gesamt\\p{L}* endsumme général general'), 'iu');
/** RPG programs mark each level of total with one more asterisk. */
export const STARRED = /^\s*\*+\s|\s\*+$/;

export const PAGE_NUMBER = new RegExp(
  `${anyOf('page seite blatt página pagina pág pag blad hoja pg')}(?:[ .:#-]|no|nr|nbr)*\\d+(?: *(?:of|von|de|sur|di|van|/) *\\d+)?(?![\\d,.])|^\\s*- ?\\d+ ?-$`,
  'iu',
);
export const CONTINUED = new RegExp(
  `(?<![-(* ])[-(* ]*${anyOf("continued(?:\\s(?:on|from)\\s\\p{L}+\\spage)? cont'?d cont(?=\\.?\\)|\\.$) fortsetzung forts suite(?=\\)) continuación vervolg")}[.)* ]*`,
  'iu',
);
/** Tried on a line without its blanks, since these are often spaced out. */
export const END_OF_REPORT =
  /^\W*(?:endof\p{L}+|ende(?:de[rs]\p{L}+)?|(?:listen|berichts?)ende|fin(?:d[eu]\p{L}+)?|end|more)\W*$/iu;

/** What reports are grouped by. */
export const SUBJECT = new RegExp(
  `^${anyOf(`customer cust client vendor supplier account acct department dept division region area territory branch store
    warehouse whse location plant site salesman salesperson rep employee project category class group fund invoice order
    batch cost\\scent(?:er|re) kunde lieferant konto abteilung kostenstelle lager filiale gebiet warengruppe
    fournisseur compte cliente proveedor cuenta klant`)}`,
  'iu',
);
/** Labels that tell of the run, and not of the rows. */
export const OF_THE_RUN = new RegExp(anyOf('page time run printed user program report job zeit uhrzeit seite'), 'iu');
export const LABEL_TAIL = /^(no|nr|nbr|number|code|id|#|name|date|cent(er|re))\W*$/i;
