import { command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { given, orSame, type Param, param } from '../../cl/param.js';
import { loneWord } from '../../cl/types/value-type.js';
import * as type from '../../cl/types.js';
import { PAGERANGE } from '../../spool/attribute-params.js';
import { readableFile } from '../../spool/desk/locate.js';
import { FILE_PARAMS } from '../../spool/naming.js';
import { checkPageRange } from '../../spool/page-range.js';
import { spanOf } from '../../spool/spooled-file.js';
import { Outbox } from '../outbox/outbox.js';
import {
  checkMailOptions,
  emailSpecNamed,
  emailSpecParam,
  emailSpecs,
  MAIL_OPTIONS,
  type MailOptions,
} from './email-specs.js';
import { mailFile } from './mail-file.js';

/** The same parameter with the default *SPEC, which reads as `undefined`. */
function orSpec<Value>(declared: Param<Value>): Param<Value | undefined> {
  const { shape, parse, format } = declared.type;
  return {
    ...orSame(declared),
    default: '*SPEC',
    type: {
      shape: { ...shape, special: ['*SPEC', ...shape.special] },
      parse: (nodes) => (loneWord(nodes) === '*SPEC' ? undefined : parse(nodes)),
      format: (value) => (value === undefined ? '*SPEC' : format(value)),
    },
  };
}

const OVERRIDES = Object.fromEntries(
  Object.entries(MAIL_OPTIONS).map(([keyword, declared]) => [keyword, orSpec<unknown>(declared)]),
) as { [Keyword in keyof MailOptions]: Param<MailOptions[Keyword] | undefined> };

const alias = <Value>(valueType: Param<Value>['type'], prompt: string, keyword: string) =>
  param(valueType, { prompt, help: `SpoolOrganizer's name for ${keyword}.`, additional: true });

const { TO, ...OTHER_OVERRIDES } = OVERRIDES;

export const EMLSPLE = command({
  name: 'EMLSPLE',
  title: 'E-Mail Spool Entry',
  help: 'Mails a spooled file, which stays where it is. *SPEC takes a value from the e-mail spec or, with no spec, its default: a PDF.',
  params: {
    ...FILE_PARAMS,
    TO,
    EMLSPEC: emailSpecParam('The spec that gives every value that is not given here. WRKEMLSPEC lists them.'),
    PAGERANGE: { ...PAGERANGE, prompt: 'Page range to mail', help: 'The first and the last page to mail.' },
    ...OTHER_OVERRIDES,
    SPLFILE: alias(type.name(), 'Spool entry file name', 'FILE'),
    SPLJOB: alias(type.orSpecial(type.jobName, '*CURRENT'), 'Spool entry job name', 'JOB'),
    SPECNAME: alias(type.name({ of: emailSpecs.type }), 'Spec name', 'EMLSPEC'),
  },
  positional: 3,

  async run(args, context) {
    const { site, session, say } = context;
    const JOB = args.SPLJOB && args.SPLJOB !== '*CURRENT' ? args.SPLJOB : args.JOB;
    const file = readableFile({ ...args, FILE: args.FILE ?? args.SPLFILE, JOB }, session);
    checkPageRange(file, args.PAGERANGE);
    const spec = emailSpecNamed(site, args.SPECNAME ?? args.EMLSPEC) ?? site.use(Definitions).defaultsOf(emailSpecs);
    const PASSWORD = args.PASSWORD === undefined ? undefined : await MAIL_OPTIONS.PASSWORD.seal?.(args.PASSWORD, site);
    const options: MailOptions = { ...spec, ...given({ ...args, PASSWORD }) };
    // An address given by hand takes the place of the spec's look-up as well as of its TO.
    if (args.TO && args.KEYADRL === undefined && options.PASSWORD !== '*ADRL') options.KEYADRL = '*NONE';
    checkMailOptions(options, site);
    const { first, last } = args.PAGERANGE;
    const span = spanOf(file, first, last === '*END' ? undefined : last);
    const { id, recipients } = await mailFile(context, { file: { ...file, span }, options });
    if (span.count === file.span.count) site.use(Outbox).mailedByHand.announce({ file, by: session.user });
    for (const message of site.use(Outbox).receipt(`Mail ${id}`, recipients)) say(message);
  },
});
