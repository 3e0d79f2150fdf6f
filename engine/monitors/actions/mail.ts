import { Definitions } from '../../cl/definitions/definitions.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { counted } from '../../core/messages.js';
import { addressingOf, pageFactsOf } from '../../mail/reports/addressing.js';
import { emailSpecNamed, emailSpecParam } from '../../mail/reports/email-specs.js';
import { mailFile } from '../../mail/reports/mail-file.js';
import { previewOf } from '../burst/bstsplf.js';
import { Burst } from '../burst/burst.js';
import { burstSpecs } from '../burst/burst-specs.js';
import { action } from './action.js';

export const mailing = action({
  attributes: { EMLSPEC: emailSpecParam('Mails the whole file by this spec.') },
  check: ({ EMLSPEC }, site) => void emailSpecNamed(site, EMLSPEC),

  steps({ EMLSPEC }, site) {
    const options = emailSpecNamed(site, EMLSPEC);
    if (!options) return [];
    return [
      {
        key: 'mail',
        text: `Mail it by ${EMLSPEC}`,
        async foresee({ context: { session, signal }, file }) {
          const { recipients } = addressingOf(
            session,
            file,
            options,
            await pageFactsOf(session, file, options, signal),
          );
          return recipients.map(({ address }) => address).join(' ');
        },
        perform: ({ context, file }, commit) => mailFile(context, { file, options, commit }),
      },
    ];
  },
});

export const bursting = action({
  attributes: {
    BSTSPEC: param(type.orSpecial(type.name({ of: burstSpecs.type }), '*NONE'), {
      prompt: 'Burst spec',
      help: 'Splits the file by this spec, which can mail each part.',
      default: '*NONE',
    }),
  },

  check({ BSTSPEC }, site) {
    if (BSTSPEC !== '*NONE') site.use(Definitions).require(burstSpecs, BSTSPEC);
  },

  steps({ BSTSPEC }, site) {
    if (BSTSPEC === '*NONE') return [];
    const spec = site.use(Definitions).require(burstSpecs, BSTSPEC);
    return [
      {
        key: 'burst',
        text: `Burst it by ${BSTSPEC}`,
        async foresee({ context, file }) {
          const rows = await previewOf(context, file, spec);
          return `${counted(rows.length, 'part')}, ${rows.filter(({ held }) => held).length} held`;
        },
        perform: ({ context, file }, done) => new Burst(context, file, spec).run(done),
      },
    ];
  },
});
