// Makes the README's picture: runs `greenbar demo` under a pseudo-terminal and draws its screen as docs/screen.svg.
import { writeFileSync } from 'node:fs';
import xterm from '@xterm/headless';
import { spawn } from 'node-pty';

const [COLUMNS, ROWS] = [80, 24];
const [WIDTH, HEIGHT, MARGIN] = [9, 19, 12];
const BACKGROUND = '#000000';
/** The eight colours, and then their bright forms. */
const PALETTE = ['#000', '#f55', '#2e6', '#ee5', '#79f', '#f7f', '#5ee', '#eee'];

const terminal = new xterm.Terminal({ cols: COLUMNS, rows: ROWS, allowProposedApi: true });
const program = spawn(process.execPath, ['dist/src/main.js', 'demo'], {
  name: 'xterm-256color',
  cols: COLUMNS,
  rows: ROWS,
  env: { ...process.env, NO_COLOR: '' },
});
program.onData((data) => terminal.write(data));

const lineAt = (row) => terminal.buffer.active.getLine(row);
const screen = () => Array.from({ length: ROWS }, (_, row) => lineAt(row).translateToString()).join('\n');

function until(pattern) {
  return new Promise((resolve) => {
    const watch = terminal.onWriteParsed(() => pattern.test(screen()) && resolve(watch.dispose()));
  });
}

function runsOf(row) {
  const runs = [];
  for (let column = 0; column < COLUMNS; column++) {
    const cell = lineAt(row).getCell(column);
    const colour = PALETTE[cell.isFgDefault() ? 7 : cell.getFgColor() % PALETTE.length];
    const style = JSON.stringify([colour, cell.isInverse(), cell.isUnderline()]);
    if (runs.at(-1)?.style !== style) runs.push({ style, column, text: '' });
    runs.at(-1).text += cell.getChars() || ' ';
  }
  return runs;
}

function drawRun({ style, column, text }, row) {
  const [colour, isInverse, isUnderlined] = JSON.parse(style);
  const [x, y, width] = [MARGIN + column * WIDTH, MARGIN + row * HEIGHT, text.length * WIDTH];
  const words = [...text.matchAll(/\S+( \S+)*/g)].map(({ 0: phrase, index }) => {
    const place = `x="${x + index * WIDTH}" y="${y + HEIGHT - 5}" textLength="${phrase.length * WIDTH}"`;
    const escaped = phrase.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
    return `<text ${place} fill="${isInverse ? BACKGROUND : colour}">${escaped}</text>`;
  });
  const box = (top, height) => `<rect x="${x}" y="${top}" width="${width}" height="${height}" fill="${colour}"/>`;
  return [isInverse && box(y, HEIGHT), isUnderlined && box(y + HEIGHT - 2, 1), ...words].filter(Boolean);
}

await until(/===>/);
program.write('WRKSPLF *ALL\r');
await until(/INVREG[\s\S]*F3=Exit/);
const shapes = Array.from({ length: ROWS }, (_, row) => runsOf(row).flatMap((run) => drawRun(run, row))).flat();
program.kill();

const size = `width="${COLUMNS * WIDTH + 2 * MARGIN}" height="${ROWS * HEIGHT + 2 * MARGIN}"`;
const picture = [
  `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="15">`,
  '<title>Work with All Spooled Files</title>',
  `<rect ${size} rx="6" fill="${BACKGROUND}"/>`,
  ...shapes,
  '</svg>',
];
writeFileSync('docs/screen.svg', `${picture.join('\n')}\n`);
