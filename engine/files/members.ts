import type { QualifiedName } from '../core/names.js';

/** @compat This is the path by which IBM i's file system knows a member. */
export function memberPath({ library, name }: QualifiedName, member: string = name): string {
  return `/QSYS.LIB/${library.startsWith('*') ? 'QGPL' : library}.LIB/${name}.FILE/${member}.MBR`;
}

/** Where the first member is, if the text could be FILE or LIBRARY/FILE. */
export function memberNamedBy(text: string): string | undefined {
  const [, library = '*LIBL', name] = /^(?:([\w*$#@]+)\/)?([\w$#@]+)$/.exec(text.toUpperCase()) ?? [];
  return name === undefined ? undefined : memberPath({ library, name });
}
