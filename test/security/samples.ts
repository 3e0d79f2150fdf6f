import { parseNodes } from '#engine/cl/syntax.js';

const SCALARS = [
  'SAMPLE',
  '1',
  "'/sample'",
  "'jo@example.com'",
  'I00001',
  "'2026-06-15'",
  `'SHA256:${'A'.repeat(43)}'`,
];

function candidates(shape) {
  if (shape.kind === 'scalar') return [...(shape.isCommand ? ['DSPLIBL'] : SCALARS), ...shape.special];
  if (shape.kind === 'qualified') return ['SAMPLE', ...shape.special];
  const inner = shape.kind === 'list' ? shape.item : shape.parts[0].shape;
  return [...candidates(inner), ...shape.special, 'ND 1'];
}

function accepts(type, source) {
  try {
    type.parse(parseNodes(source));
    return true;
  } catch {
    return false;
  }
}

/**
 * A command with the `given` values, and some valid value for each other parameter that it requires. Whatever names
 * another machine is `peerPort` on loopback, which must be a server of the test's own.
 */
export function sourceOf({ name, params }, given, peerPort) {
  const peer = { RMTSYS: "'127.0.0.1'", ADDRESS: "'127.0.0.1'", URI: `'socket://127.0.0.1:${peerPort}'` };
  const values = { ...(params.PORT && { PORT: peerPort }), ...given };
  for (const [keyword, { type, required }] of Object.entries(params)) {
    if (!required || keyword in values) continue;
    values[keyword] = peer[keyword] ?? candidates(type.shape).find((source) => accepts(type, source));
    if (values[keyword] === undefined) throw new Error(`There is no sample for ${keyword} of ${name}`);
  }
  return [name, ...Object.entries(values).map(([keyword, value]) => `${keyword}(${value})`)].join(' ');
}
