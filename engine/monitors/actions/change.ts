import { given, type Param, param } from '../../cl/param.js';
import { template } from '../../cl/types/template.js';
import { orSpecial } from '../../cl/types.js';
import { INSERTS_HELP } from '../../core/substitution/substitute.js';
import { COPIES, FORMTYPE, OUTPTY, SAVE } from '../../spool/attribute-params.js';
import { requireFileUse } from '../../spool/authority.js';
import { Spool } from '../../spool/spool.js';
import { action } from './action.js';
import { filled } from './inserts.js';

const kept = <Value>({ type, prompt, help }: Param<Value>) =>
  param(orSpecial(type, '*SPLF'), {
    prompt,
    help: `${help} *SPLF leaves it as it is.`,
    default: '*SPLF',
    additional: true,
  });

const attributes = {
  NEWFORM: kept({ ...FORMTYPE, prompt: 'Change form type to' }),
  NEWCOPIES: kept({ ...COPIES, prompt: 'Change copies to' }),
  NEWOUTPTY: kept({ ...OUTPTY, prompt: 'Change priority to' }),
  NEWSAVE: kept({ ...SAVE, prompt: 'Change save file to' }),
  NEWUSRDTA: kept(
    param(template(128), {
      prompt: 'Change user data to',
      help: `It is cut to ten characters. ${INSERTS_HELP}`,
      required: true,
    }),
  ),
};

const unlessKept = <Value>(value: Value | '*SPLF'): Value | undefined => (value === '*SPLF' ? undefined : value);

export const changing = action({
  attributes,
  steps({ NEWFORM, NEWCOPIES, NEWOUTPTY, NEWSAVE, NEWUSRDTA }) {
    const changes = given({
      formType: unlessKept(NEWFORM),
      copies: unlessKept(NEWCOPIES),
      priority: unlessKept(NEWOUTPTY),
      save: unlessKept(NEWSAVE),
      userData: unlessKept(NEWUSRDTA),
    });
    const listed = Object.entries(changes).map(
      ([name, value]) => `${name.replace(/[A-Z]/, ' $&').toLowerCase()} to ${value}`,
    );
    if (listed.length === 0) return [];
    return [
      {
        key: 'change',
        text: `Change ${listed.join(', ')}`,
        async perform(turn, done) {
          const { context, file, monitor } = turn;
          const userData =
            changes.userData && [...(await filled(turn, changes.userData, 'text'))].slice(0, 10).join('');
          requireFileUse(context.session, file, 'control');
          context.site.db.transaction(() => {
            context.site.use(Spool).change(file.id, given({ ...changes, userData }), monitor);
            done();
          });
        },
      },
    ];
  },
});
