import { formatDate } from '../core/dates.js';
import type { Site } from '../core/site.js';
import { SECURITY_OFFICER } from '../security/authority.js';
import { DEFAULT_QUEUE } from '../spool/queues.js';
import { Receiving } from '../spool/receiving.js';

const CUSTOMERS = ['Harbour Marine Supply', 'Northgate Foundry', 'Cedar Valley Tools', 'Summit Hydraulics'];
const ITEMS = [
  'Hex bolt M10 x 40',
  'Brass gate valve 1 in',
  'Nylon washer 12 mm',
  'Pump seal kit',
  'Steel hinge 75 mm',
  'Oil filter 220',
  'Hose clamp 32 mm',
];

const money = (cents: number, width: number): string =>
  (cents / 100).toLocaleString('en-US', { minimumFractionDigits: 2 }).padStart(width);
const bold = (line: string): string => `${line}\r${line}`;
const underlined = (line: string): string => `${line}\r${line.replace(/\S/g, '_')}`;

/** Figures that look unplanned, and are the same at every site. */
const figure = (seed: number, most: number): number => 1 + ((seed * seed * 7919 + seed * 104_729) % most);

function heading(program: string, title: string, width: number, date: string, page: number): string[] {
  const left = `${program}  ${date}`.padEnd((width - title.length) / 2);
  return [bold(`${(left + title).padEnd(width - 9)}Page ${String(page).padStart(4)}`), ''];
}

function invoices(date: string): string[][] {
  return CUSTOMERS.map((customer, index) => {
    const lines = ITEMS.slice(index).map((item, row) => ({
      item,
      quantity: figure(index * 9 + row + 1, 80),
      price: figure(row + 3, 4000),
    }));
    const total = lines.reduce((sum, { quantity, price }) => sum + quantity * price, 0);
    return [
      ...heading('INV200', 'INVOICE', 78, date, index + 1),
      `Invoice:   ${410_071 + index}`,
      `Customer:  00${1200 + index * 7}  ${customer}`,
      'Terms:     30 days net',
      '',
      underlined(`${'Item'.padEnd(36)}Quantity      Unit price            Amount`),
      ...lines.map(
        ({ item, quantity, price }) =>
          `${item.padEnd(36)}${String(quantity).padStart(8)}${money(price, 16)}${money(quantity * price, 18)}`,
      ),
      '',
      bold(`${'Total due'.padStart(60)}${money(total, 18)}`),
    ];
  });
}

function agedDebt(date: string): string[][] {
  const periods = ['Current', '31-60 days', '61-90 days', 'Over 90', 'Balance'];
  const amounts = (values: number[]): string => values.map((cents) => money(cents, 17)).join('');
  return CUSTOMERS.map((customer, index) => {
    const rows = Array.from({ length: 24 + index * 6 }, (_, row) => {
      const cents = figure(index * 50 + row + 2, 900_000);
      return [...periods.slice(0, -1).map((_, period) => (period === figure(row + index, 7) % 4 ? cents : 0)), cents];
    });
    const totals = periods.map((_, period) => rows.reduce((sum, row) => sum + (row[period] ?? 0), 0));
    return [
      ...heading('ARR310', 'AGED DEBTORS BY CUSTOMER', 132, date, index + 1),
      `Customer:  00${1200 + index * 7}  ${customer}`,
      '',
      underlined(`${'Invoice     Order'.padEnd(47)}${periods.map((period) => period.padStart(17)).join('')}`),
      ...rows.map(
        (row, at) =>
          `${409_000 + index * 100 + at}      PO-${figure(at + index + 5, 8999) + 1000}`.padEnd(47) + amounts(row),
      ),
      '',
      bold('Customer total'.padEnd(47) + amounts(totals)),
    ];
  });
}

function pickingList(date: string): string[][] {
  const line = (item: string, row: number): string =>
    `A${figure(row + 1, 9)}-${figure(row + 4, 80) + 10}     ${item.padEnd(36)}${String(figure(row + 2, 60)).padStart(8)}       [    ]`;
  return [
    [
      ...heading('WHS050', 'PICKING LIST', 78, date, 1),
      underlined(`Bin       ${'Item'.padEnd(36)}Quantity       Picked`),
      ...ITEMS.map(line),
    ],
  ];
}

/** Puts a few reports on QPRINT, so that a newcomer has something to try things on. */
export async function spoolSamples(site: Site): Promise<void> {
  const samples = { INVOICES: invoices, AGEDDEBT: agedDebt, PICKLIST: pickingList };
  for (const [name, pagesOf] of Object.entries(samples)) {
    const text = pagesOf(formatDate(site.clock.now()))
      .map((lines) => `${lines.join('\n')}\n\f`)
      .join('');
    const file = {
      name,
      owner: SECURITY_OFFICER,
      queue: DEFAULT_QUEUE,
      userData: 'SAMPLE',
      extras: { origin: 'first start' },
    };
    await site.use(Receiving).submit([Buffer.from(text)], file);
  }
}
