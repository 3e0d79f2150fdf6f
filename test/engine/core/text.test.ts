import { expect, test } from 'vitest';
import { fit, printable, sliceColumns, widthOf, wrap } from '#engine/core/text.js';

test('controls and direction overrides are made harmless, and joiners are kept', () => {
  expect(printable('a\x1b[2J\u009b\u202eb')).toBe('a\ufffd[2J\ufffdb');
  expect(printable('می\u200cخواهم')).toBe('می\u200cخواهم');
  expect(widthOf('می\u200cخواهم')).toBe(7);
});

test('text is measured, cut and wrapped by columns', () => {
  expect(widthOf('e\u0301請a')).toBe(4);
  expect(sliceColumns('請求書', 1, 5)).toBe(' 求 ');
  expect(fit('請求書', 4)).toBe('請 …');
  expect(wrap('one two 請求書請求書', 7)).toEqual(['one two', '請求書', '請求書']);
});
