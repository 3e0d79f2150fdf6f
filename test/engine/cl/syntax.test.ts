import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assignKeywords, bindValues } from '#engine/cl/bind.js';
import { param } from '#engine/cl/param.js';
import { formatNodes, parseNodes, parseStatement, quote } from '#engine/cl/syntax.js';
import * as type from '#engine/cl/types.js';
import { Failure } from '#engine/core/messages.js';

const spec = { prompt: '', help: '' };
const limit = type.elements({
  pages: { type: type.integer(1, 99), prompt: 'Pages' },
  from: { type: type.integer(0, 2400), prompt: 'From', default: '0' },
});
const TRY = {
  name: 'TRY',
  positional: 2,
  params: {
    OUTQ: param(type.qualifiedName({ generic: true }), { ...spec, required: true }),
    JOB: param(type.orSpecial(type.jobName, '*'), { ...spec, default: '*' }),
    TEXT: param(type.text(20), spec),
    SEQ: param(type.choice('*FIFO', '*JOBNBR'), spec),
    USERS: param(type.listOf(type.name(), 3, '*NONE'), spec),
    LIMITS: param(type.listOf(limit, 5), spec),
    CMD: param(type.commandString, spec),
    PASSWORD: param(type.secret(8), spec),
  },
};
const bind = (source) => bindValues(TRY.params, assignKeywords(TRY, parseStatement(source)));

test.for([
  ['try qprint', { OUTQ: { library: '*LIBL', name: 'QPRINT' }, JOB: '*' }],
  [
    'QSYS/Try qgpl/prt* 12/al/j1',
    { OUTQ: { library: 'QGPL', name: 'PRT*' }, JOB: { number: '000012', user: 'AL', name: 'J1' } },
  ],
  ['TRY QGPL/*ALL /* all of them */ *N', { OUTQ: { library: 'QGPL', name: '*ALL' }, JOB: '*' }],
  ["TRY Q text('It''s (not) /* x */')", { TEXT: "It's (not) /* x */" }],
  ['TRY Q TEXT(lower) SEQ(*jobnbr)', { TEXT: 'LOWER', SEQ: '*JOBNBR' }],
  ['TRY Q USERS(a b)', { USERS: ['A', 'B'] }],
  ['TRY Q USERS(*none)', { USERS: [] }],
  [
    'TRY Q LIMITS((40 0800) (10))',
    {
      LIMITS: [
        { pages: 40, from: 800 },
        { pages: 10, from: 0 },
      ],
    },
  ],
  ['TRY Q LIMITS(40 0800)', { LIMITS: [{ pages: 40, from: 800 }] }],
  ["TRY Q CMD(TRY Q (a b) TEXT('x y'))", { CMD: "TRY Q (a b) TEXT('x y')" }],
  ['TRY Q PASSWORD(MiXed)', { PASSWORD: 'MiXed' }],
])('%s', ([source, expected]) => {
  expect(bind(source)).toMatchObject(expected);
});

test.for([
  ['TRY', 'CPD0071', 'OUTQ required'],
  ['TRY Q TXET(A)', 'CPD0043', 'Did you mean TEXT?'],
  ['TRY Q SEQ(*FIFI)', 'CPD0084', 'Did you mean *FIFO?'],
  ['TRY Q OUTQ(R)', 'CPD0044', 'more than once'],
  ['TRY Q * extra', 'CPD0065', 'Too many'],
  ['TRY 9LIVES', 'CPD0078', '9LIVES'],
  ['TRY Q USERS(A B C D)', 'CPD0084', 'USERS'],
  ["TRY Q TEXT('open", 'CPD0014', 'not closed'],
  ['TRY Q TEXT(A', 'CPD0013', 'missing'],
  ['TRY Q PASSWORD(muchtoolong)', 'CPD0074', 'The value is not valid'],
  [`TRY ${'('.repeat(10_000)}`, 'GBR0301', 'too deeply'],
])('bad command %# is refused with its id, a cause and a remedy', ([source, id, text]) => {
  const escapeMessage = {
    id,
    text: expect.stringContaining(text),
    cause: expect.stringMatching(/\w/),
    remedy: expect.stringMatching(/\w/),
  };
  expect(() => bind(source)).toThrow(expect.objectContaining({ escape: expect.objectContaining(escapeMessage) }));
});

test('quoted text comes back as one string, whatever it holds', () => {
  const property = fc.property(fc.string({ unit: 'binary' }), (text) => {
    expect(parseNodes(quote(text))).toEqual([{ kind: 'string', text }]);
  });
  fc.assert(property, { seed: 1 });
});

test('any input is refused with a message, or parses the same after it is formatted', () => {
  const property = fc.property(fc.string({ unit: fc.constantFrom(...`AB1*/ ()'`) }), (source) => {
    let nodes: unknown;
    try {
      nodes = parseNodes(source);
    } catch (error) {
      expect(error).toBeInstanceOf(Failure);
      return;
    }
    fc.pre(!source.includes('/*'));
    expect(parseNodes(formatNodes(nodes))).toEqual(nodes);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
