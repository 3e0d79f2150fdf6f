// What `import … from 'greenbar'` gives. docs/library.md describes it.
export { cl } from './library/cl.js';
export { convert, convertFile } from './library/convert.js';
export { GreenbarError } from './library/error.js';
export { attach, type Greenbar, open } from './library/greenbar.js';
export type * from './library/types.js';
