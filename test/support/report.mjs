// The workload of the benchmarks: an invoice register, 132 columns by 60 lines, with 51 detail rows a page.
// Each customer starts a page and fills one to four. The same seed gives the same report.
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { encode } from '#engine/core/ccsid/ccsid.js';

export const ROWS_PER_PAGE = 51;
const MATERIALS = ['ZINC', 'OAK', 'RUBBER', 'ALLOY', 'GLASS', 'CARBON', 'IRON'];
const PARTS = ['FLANGE', 'SPINDLE', 'GASKET', 'PULLEY', 'RIVET', 'BEARING', 'SPRING', 'COUPLING'];
const PLACES = ['LAKESIDE', 'HILLTOP', 'EASTGATE', 'RIVERTON', 'MAPLE', 'GRANITE'];
const TRADES = ['MOTORS', 'PLUMBING', 'FARMS', 'ELECTRIC'];
const COLUMNS = [
  ['INVOICE', 7],
  ['DATE', 8],
  ['ITEM', 9],
  ['DESCRIPTION', 34],
  ['WHSE', 4],
  ['QUANTITY', -10],
  ['UNIT PRICE', -14],
  ['AMOUNT', -17],
  ['REF', 5],
];

function randomFrom(seed) {
  let state = seed | 0 || 1;
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  };
}

const digits = (value, count) => String(value).padStart(count, '0');
const inColumns = (cells) =>
  cells
    .map((cell, index) => (COLUMNS[index][1] < 0 ? cell.padStart(-COLUMNS[index][1]) : cell.padEnd(COLUMNS[index][1])))
    .join('   ')
    .trimEnd();

/** With thousands separators and a trailing minus. */
function amount(cents) {
  const whole = String(Math.floor(Math.abs(cents) / 100)).replace(/(\d)(?=(\d{3})+$)/g, '$1,');
  return `${whole}.${digits(Math.abs(cents) % 100, 2)}${cents < 0 ? '-' : ' '}`;
}

/** Yields { lines, customer, rows } for each page. `total` is set on a customer's last page. */
export function* reportPages(count, seed = 7) {
  const random = randomFrom(seed);
  const oneOf = (words) => words[random(words.length)];
  let invoice = 500_000;
  for (let page = 1, serial = 1; page <= count; serial++) {
    const number = digits(serial * 3, 7);
    const customer = { number, name: `${oneOf(PLACES)} ${oneOf(TRADES)}`, email: `accounts${number}@example.com` };
    const lastPage = Math.min(count, page + random(4));
    let total = 0;
    for (; page <= lastPage; page++) {
      const rows = Array.from({ length: ROWS_PER_PAGE }, () => {
        const [quantity, price] = [1 + random(750), 10 + random(80_000)];
        return { invoice: digits(++invoice, 7), quantity, price, cents: quantity * price * (random(25) ? 1 : -1) };
      });
      total += rows.reduce((sum, row) => sum + row.cents, 0);
      const detail = (row) =>
        inColumns([
          row.invoice,
          `${digits(1 + random(12), 2)}/${digits(1 + random(28), 2)}/26`,
          digits(random(1e9), 9),
          `${oneOf(MATERIALS)} ${oneOf(PARTS)} ${oneOf(PARTS)} ${5 + random(95)}MM`,
          `D${digits(random(30), 2)}`,
          String(row.quantity),
          amount(row.price),
          amount(row.cents),
          `P${digits(random(10_000), 4)}`,
        ]);
      const isLast = page === lastPage;
      const lines = [
        `${'SLR220   06/30/26'.padEnd(58)}${'INVOICE REGISTER'.padEnd(62)}PAGE ${String(page).padStart(7)}`,
        '',
        `CUSTOMER: ${customer.number}  ${customer.name.padEnd(30)}  E-MAIL: ${customer.email}`,
        '',
        inColumns(COLUMNS.map(([heading]) => heading)),
        inColumns(COLUMNS.map(([, width]) => '-'.repeat(Math.abs(width)))),
        ...rows.map(detail),
        '',
        '',
        (' '.repeat(90) + (isLast ? `CUSTOMER TOTAL${amount(total).padStart(20)}` : 'CONTINUED')).trimEnd(),
      ];
      yield { lines, customer, rows, total: isLast ? total : undefined };
    }
  }
}

/** 132 columns, 66 lines. */
const SCS_GEOMETRY = Buffer.from('2bc102842bc20242', 'hex');
const FORMS = {
  text: (lines) => Buffer.from(`${lines.join('\n')}\n\f`),
  fcfc: (lines) => Buffer.from(`1${lines.join('\n ')}\n`),
  scs: (lines) => Buffer.concat([SCS_GEOMETRY, encode(`${lines.join('\x85')}\x85\f`, 37)]),
};

/** The report as text, fcfc or scs, a page at a time. */
export function* reportBytes(count, format = 'text', seed = 7) {
  for (const { lines } of reportPages(count, seed)) yield FORMS[format](lines);
}

export const writeReport = (path, count, format = 'text') =>
  pipeline(reportBytes(count, format), createWriteStream(path));
