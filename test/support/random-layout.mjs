// Makes a report in a layout of its own from a seed, together with the table that is in it.

const NAMES = [
  'Alder Foods',
  'Birch & Co',
  'Total Oil Ltd',
  'Cedar Tooling Inc',
  'Delta',
  'Ember Freight plc',
  '3M Depot',
  'Page Brothers',
];
const THINGS = [
  'Hex bolt',
  'Pump seal kit',
  'Washer 10 mm',
  'Copper pipe 2 m',
  'Valve',
  'Cable tie, black',
  'Filter 500',
  'Sum of parts',
];
const MORE = ['with relief valve', 'box of 100', 'zinc plated', '250 x 40 mm'];
const REGIONS = ['NORTH', 'SOUTH EAST', 'MIDLANDS', 'WALES', 'SCOTLAND'];

function randomFrom(seed) {
  let state = Math.imul(seed + 1, 2654435761) | 1;
  const below = (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  };
  return { below, oneOf: (items) => items[below(items.length)], chance: (percent) => below(100) < percent };
}

const digits = (value, count) => String(value).padStart(count, '0');

function editorOf({ oneOf }) {
  const [thousands, point] = oneOf([
    [',', '.'],
    [',', '.'],
    ['', '.'],
    ['.', ','],
  ]);
  const [before, after] = oneOf([
    ['', '-'],
    ['', 'CR'],
    ['-', ''],
    ['(', ')'],
    ['', ' CR'],
  ]);
  const currency = point === '.' ? oneOf(['', '', '', '$']) : '';
  return (cents) => {
    const whole = String(Math.floor(Math.abs(cents) / 100)).replace(/\B(?=(\d{3})+$)/g, thousands);
    const text = `${currency}${whole}${point}${digits(Math.abs(cents) % 100, 2)}`;
    return cents < 0 ? before + text + after : text + ' '.repeat(after.length);
  };
}

/** Each column's `next` gives [as printed, as CSV]. */
function columnsOf(random, edit) {
  const { below, oneOf, chance } = random;
  const same = (text) => [text, text];
  let serial = 100 + below(5000);
  const keyStyle = oneOf([(n) => digits(n, 7), (n) => `A-${n}`, (n) => String(n), (n) => `${n}-00`]);
  const key = {
    heading: oneOf([['Invoice', 'No'], ['Item'], ['Account'], ['Doc', 'Number']]),
    width: 8,
    next() {
      serial += 1 + below(40);
      return same(keyStyle(serial));
    },
  };
  const words = oneOf([NAMES, THINGS]);
  const text = {
    heading: oneOf([['Description'], ['Supplier', 'Name'], ['Name']]),
    width: 18 + below(12),
    isText: true,
    next: () => same(oneOf(words)),
  };
  const dateStyle = oneOf([
    (m, d) => `${m}/${d}/26`,
    (m, d) => `${d}.${m}.2026`,
    (m, d) => `2026-${m}-${d}`,
    (m, d) => `${d}/${m}/2026`,
  ]);
  const date = {
    heading: oneOf([['Date'], ['Due', 'Date'], ['Last', 'Paid']]),
    width: 10,
    blanks: oneOf([0, 0, 25]),
    next() {
      const [month, day] = [digits(1 + below(12), 2), digits(13 + below(15), 2)];
      return [dateStyle(month, day), `2026-${month}-${day}`];
    },
  };
  const flag = {
    heading: oneOf([['Sts'], ['Type'], ['UOM']]),
    width: 4,
    blanks: oneOf([0, 40]),
    next: () => same(oneOf(['EA', 'BOX', 'O', 'KG'])),
  };
  const quantity = {
    heading: oneOf([['Qty'], ['On', 'Hand']]),
    width: 6,
    isRight: true,
    next: () => same(String(below(oneOf([10, 999])))),
  };
  const amounts = [['Amount'], ['31-60', 'Days'], ['Over', '90'], ['Total', 'Due']]
    .slice(0, 1 + below(4))
    .map((heading, index) => ({
      heading,
      width: 17,
      isRight: true,
      isSummed: true,
      blanks: index > 0 ? oneOf([0, 50]) : 0,
      next() {
        const cents = (1 + below(oneOf([900, 90_000, 900_000]))) * (chance(12) ? -1 : 1);
        return [edit(cents), (cents / 100).toFixed(2), cents];
      },
    }));
  const middle = [text, chance(60) && date, chance(40) && flag, chance(50) && quantity].filter(Boolean);
  if (chance(40)) middle.unshift(middle.pop());
  return [key, ...middle, ...amounts];
}

function headingOf(columns, lay, { oneOf, chance }) {
  const isTwoLines = chance(50);
  const isCentred = chance(15);
  const cased = chance(50) ? (text) => text.toUpperCase() : (text) => text;
  for (const column of columns) {
    column.heading = column.heading.map(cased);
    if (!isTwoLines) column.heading = [column.heading.join(' ')];
    column.width = Math.max(column.width, ...column.heading.map(({ length }) => length));
  }
  const placed = (text = '', { width }) => (isCentred ? text.padStart((width + text.length) / 2).padEnd(width) : text);
  const lines = [-2, -1]
    .map((at) => lay(columns.map((column) => placed(column.heading.at(at), column))))
    .filter(Boolean);
  const dashes = lay(columns.map(({ width }) => '-'.repeat(width)));
  const whole = '='.repeat(dashes.length);
  return oneOf([
    lines,
    [...lines, ''],
    [...lines, dashes],
    [...lines, dashes],
    [...lines, whole],
    [whole, ...lines, whole],
  ]);
}

export function randomReport(seed) {
  const random = randomFrom(seed);
  const { below, oneOf, chance } = random;
  const edit = editorOf(random);
  const columns = columnsOf(random, edit);
  const [margin, gutter] = [' '.repeat(oneOf([0, 0, 1, 4])), ' '.repeat(oneOf([1, 2, 2, 3, 5]))];
  const lay = (cells) =>
    (
      margin +
      cells
        .map((text, at) => (columns[at].isRight ? text.padStart(columns[at].width) : text.padEnd(columns[at].width)))
        .join(gutter)
    ).trimEnd();
  const heading = headingOf(columns, lay, random);
  const groupOf = oneOf([
    undefined,
    (n) => ({ line: `Customer: ${digits(n * 7, 5)}  ${NAMES[n]}`, values: [digits(n * 7, 5), NAMES[n]] }),
    (n) => ({ line: `DEPARTMENT ${n}0 - ${REGIONS[n - 1]}`, values: [`${n}0`, REGIONS[n - 1]] }),
    (n) => ({ line: `*** Region: ${REGIONS[n - 1]} ***`, values: [REGIONS[n - 1]] }),
    (n) => ({ line: REGIONS[n - 1], values: [REGIONS[n - 1]] }),
    (n) => ({ line: `${digits(n, 4)} ${REGIONS[n - 1]}`, values: [digits(n, 4), REGIONS[n - 1]] }),
  ]);
  const style = {
    startsPage: groupOf && chance(30),
    repeatsGroup: chance(40),
    hasSubtotals: groupOf && chance(75),
    totalLabel: oneOf(['Total', '** Subtotal', 'Group total:', 'Total for this group', '']),
    hasTotalRule: chance(40),
    hasGaps: chance(70),
    wraps: chance(25) ? 30 : 0,
    isDoubleSpaced: chance(8),
    hasFooting: chance(25),
    pageBreak: chance(85) ? '\f' : '\n',
    pageLength: oneOf([12, 25, 50]),
    titles: oneOf([
      (page) => [`RPT100    ACME TRADING LTD          12/21/26  10:15:00     PAGE ${page}`, '          OPEN ITEMS', ''],
      (page) => [
        `Open items                                        Page: ${page} of 9`,
        'Run date: 21 Dec 2026     User: JSMITH',
        '',
      ],
      () => ['                    Open Items Report', ''],
      (page) => [`Open items by account                     Page ${page}`],
    ]),
  };

  const pages = [];
  let [lines, room] = [[], 0];
  const newPage = (group, isRepeat) => {
    if (pages.length > 0 && style.hasFooting) lines.push('', 'Company confidential');
    const above = group && style.startsPage ? [margin + group.line, ''] : [];
    const below =
      group && !style.startsPage && isRepeat && style.repeatsGroup ? [`${margin}${group.line} (continued)`] : [];
    lines = [...style.titles(pages.length + 1), ...above, ...heading, ...below];
    pages.push(lines);
    room = style.pageLength;
  };
  const addTotal = (label, sums) => {
    if (style.hasTotalRule || !label) lines.push(lay(columns.map(({ isSummed }) => (isSummed ? '-'.repeat(12) : ''))));
    const amounts = lay(columns.map(({ isSummed }, at) => (isSummed ? edit(sums[at]) : '')));
    lines.push(margin + label + amounts.slice(margin.length + label.length));
  };

  const rows = [];
  const grand = columns.map(() => 0);
  for (let number = 1, last = groupOf ? 2 + below(4) : 1; number <= last; number++) {
    const group = groupOf?.(number);
    const sums = columns.map(() => 0);
    if (room < 3 || style.startsPage) newPage(group, false);
    if (group && !style.startsPage) lines.push(...(style.hasGaps || style.wraps ? [''] : []), margin + group.line);
    for (let left = groupOf ? 1 + below(14) : 6 + below(60); left > 0; left--) {
      if (room-- <= 0) newPage(group, true);
      const cells = columns.map(({ next, blanks = 0 }) => (chance(blanks) ? ['', ''] : next()));
      const more = chance(style.wraps) ? oneOf(MORE) : '';
      lines.push(lay(cells.map(([printed]) => printed)));
      if (more) lines.push(lay(columns.map(({ isText }) => (isText ? more : ''))));
      if (style.isDoubleSpaced) lines.push('');
      for (const [at, [, , cents = 0]] of cells.entries())
        [sums[at], grand[at]] = [sums[at] + cents, grand[at] + cents];
      rows.push([
        ...(group?.values ?? []),
        ...cells.map(([, value], at) => (columns[at].isText ? `${value} ${more}`.trim() : value)),
      ]);
    }
    if (style.hasSubtotals) addTotal(style.totalLabel, sums);
  }
  lines.push('');
  addTotal('Grand total', grand);
  if (style.hasFooting) lines.push('', 'Company confidential');
  const text = pages.map((page) => `${page.join('\n')}\n`).join(style.pageBreak);
  return { text, headings: columns.map((column) => column.heading.join(' ')), rows };
}
