import { dotted, fit } from '../../engine/core/text.js';
import { type ChartedFact, queueStatusList } from '../../engine/monitors/status/wrksyssts.js';
import { ALERT, CAUTION, type Canvas, HEADING, LEGEND, type Style } from '../display/canvas.js';
import { listScreen, type Screen } from '../screen.js';

const LABEL_WIDTH = 16;
const VALUE_COLUMN = LABEL_WIDTH + 6;
const CHART_COLUMN = VALUE_COLUMN + 27;
const HEIGHTS = '▁▂▃▄▅▆▇█';
const CHART: Style = { colour: 'turquoise' };

/** Each chart has its own scale. A minute with nothing is a dot, so that the least bar still means something. */
function sparkline(series: readonly number[]): string {
  const peak = Math.max(...series);
  return series.map((count) => (count > 0 ? HEIGHTS[Math.ceil((count / peak) * HEIGHTS.length) - 1] : '·')).join('');
}

function gauge(share: number, width: number): string {
  return '■'.repeat(Math.round(share * width)).padEnd(width, '·');
}

function drawFacts(canvas: Canvas, facts: readonly ChartedFact[]): number {
  const width = Math.min(canvas.columns - CHART_COLUMN - 1, facts[0]?.series?.length ?? 0);
  if (width >= 20) canvas.put(2, CHART_COLUMN, `${`${width} min ago`.padEnd(width - 3)}now`, LEGEND);
  for (const [index, { label, value, help = '', series, share }] of facts.entries()) {
    const row = 3 + index;
    canvas.put(row, 2, `${dotted(label, LABEL_WIDTH)} :`);
    canvas.put(row, VALUE_COLUMN, fit(value, canvas.columns - VALUE_COLUMN), HEADING);
    canvas.help({ row, column: 1, width: canvas.columns }, { title: label, paragraphs: [help] });
    if (width <= 0) continue;
    if (series) canvas.put(row, CHART_COLUMN, sparkline(series.slice(-width)), CHART);
    if (share !== undefined)
      canvas.put(row, CHART_COLUMN, gauge(share, width), share >= 0.97 ? ALERT : share >= 0.9 ? CAUTION : CHART);
  }
  return 4 + facts.length;
}

export const systemStatusScreen: Screen = listScreen(queueStatusList, {
  drawFacts,
  options: {
    3: { label: 'Hold', command: (row) => `HLDOUTQ OUTQ(${row.outq})` },
    5: { label: 'Work with', command: (row) => `WRKOUTQ OUTQ(${row.outq})` },
    6: { label: 'Release', command: (row) => `RLSOUTQ OUTQ(${row.outq})` },
  },
  keys: [
    { key: 'F7', label: 'Health', command: () => 'DSPHEALTH' },
    { key: 'F8', label: 'Writers', command: () => 'WRKWTR *ALL' },
  ],
  style(row, column) {
    if (column === 'depth') return CHART;
    return column === 'status' && row.status !== 'WTR' && row.waiting > 0 ? CAUTION : undefined;
  },
});
