import { Definitions } from '../../cl/definitions/definitions.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { bundles } from '../bundles/bundles.js';
import { addToBundle } from '../bundles/entries.js';
import { action } from './action.js';

export const bundling = action({
  attributes: {
    BUNDLE: param(type.listOf(type.name({ of: bundles.type }), 20, '*NONE'), {
      prompt: 'Add to bundles',
      help: 'Each of these bundles keeps the report until it is released.',
      default: '*NONE',
    }),
  },

  check({ BUNDLE }, site) {
    for (const name of BUNDLE) site.use(Definitions).require(bundles, name);
  },

  steps: ({ BUNDLE }) =>
    BUNDLE.map((name) => ({
      key: `bundle ${name}`,
      text: `Add it to bundle ${name}`,
      perform: ({ context, file }, done) => addToBundle(context.session, name, file, done),
    })),
});
