/** `npm run test:authority` sets it. Without it the slowest sweeps take a part of their cases. */
export const IS_FULL = process.env.GREENBAR_MATRIX === 'full';
