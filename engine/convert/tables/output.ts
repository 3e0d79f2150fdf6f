import { Failure } from '../../core/messages.js';
import type { TableType } from '../../render/tables/write.js';

const TYPES: readonly TableType[] = ['xlsx', 'csv', 'tsv', 'xml', 'json'];

/** The type of table that a name asks for. */
export function typeOfPath(path: string, keyword: string): TableType {
  const found = TYPES.find((type) => path.toLowerCase().endsWith(`.${type}`));
  if (found) return found;
  throw new Failure('GBR3002', `The name ${path} does not say what to make.`, {
    cause: 'The end of the name gives the format, unless TOFMT does.',
    remedy: `End it with ${TYPES.map((type) => `.${type}`).join(', ')}.`,
    keyword,
  });
}
