import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';

export function dataDirectory(named: string | undefined): string {
  const { GREENBAR_DATA, XDG_DATA_HOME = '' } = process.env;
  const share = isAbsolute(XDG_DATA_HOME) ? XDG_DATA_HOME : join(homedir(), '.local/share');
  return resolve(named || GREENBAR_DATA || join(share, 'greenbar'));
}
