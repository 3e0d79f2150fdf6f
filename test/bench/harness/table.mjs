// The rows that benchmarks give, as lines while they run and as one table at the end.

const figure = (value) =>
  value.toLocaleString('en-US', value >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });

function targetOf({ atMost, atLeast }) {
  if (atMost !== undefined) return `at most ${figure(atMost)}`;
  return atLeast === undefined ? '' : `at least ${atLeast}`;
}

function resultOf(row) {
  if (!targetOf(row)) return '';
  const { measured, against, atMost = Number.POSITIVE_INFINITY, atLeast = 0 } = row;
  return measured / against <= atMost && measured / against >= atLeast ? 'met' : 'missed';
}

function cellsOf(row) {
  const { work, peer = '', measured, against, unit, failure } = row;
  if (failure) return [work, '', peer, '', '', failure];
  const peersFigure = `${peer && `${peer}: `}${figure(against)} ${unit}`;
  return [work, `${figure(measured)} ${unit}`, peersFigure, figure(measured / against), targetOf(row), resultOf(row)];
}

export const lineOf = (row) => cellsOf(row).filter(Boolean).join(' | ');

/** In Markdown, as docs/performance.md holds it. */
export function tableOf(rows) {
  const headings = ['Work', 'Greenbar', 'Peer', 'Ratio', 'Target', 'Result'];
  const lines = [headings, headings.map(() => '---'), ...rows.map(cellsOf)];
  return lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

export function tallyOf(rows) {
  const count = (result) => rows.filter((row) => resultOf(row) === result).length;
  const failures = rows.filter((row) => row.failure).length;
  return `Targets met: ${count('met')}. Missed: ${count('missed')}. Not measured: ${failures}.`;
}
