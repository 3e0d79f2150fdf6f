import { bindValues, missingParameter, type Written } from '../../cl/bind.js';
import { type Context, command } from '../../cl/command.js';
import { Commands, type Parsed } from '../../cl/commands.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { defaultOf, param } from '../../cl/param.js';
import { formatNodes, type Node, parseNodes } from '../../cl/syntax.js';
import * as type from '../../cl/types.js';
import { Failure, warning } from '../../core/messages.js';
import { Schedule } from '../../jobs/schedule/schedule.js';
import { identityOf, requireSpecial } from '../../security/authority.js';
import { NOT_GIVEN, Secrets } from '../../security/secrets.js';
import { definitionSource } from './definition-sources.js';
import { otherSources } from './other-sources.js';
import { exportedAttributes, isSecret, type Setting, type Source, sourceOf, type Values } from './settings.js';

function refusal(keyword: string, text: string): Failure {
  return new Failure('GBR4072', text, {
    cause: 'APYCFG takes the commands that make set-up, in the form in which RTVCFGSRC writes them.',
    remedy: 'Run the command by itself.',
    keyword,
  });
}

function sourceFor(name: string, { site }: Context): Source {
  const sources = [...site.use(Definitions).allKinds().map(definitionSource), ...otherSources(site)];
  const source = sources.find(({ create, change }) => name === (create ?? change));
  if (source) return source;
  throw refusal('CMD', `${name} cannot be applied.`);
}

/** A monitor acts with its owner's authority, so no one may give away more than they have. */
function requireMayGive(owner: string, { site, session }: Context): void {
  for (const authority of ['*ALLOBJ', '*SPLCTL', ...identityOf({ site, user: owner }).special])
    requireSpecial(session, `give an object to ${owner}`, authority);
}

/** The attributes that differ from the script. What it leaves out has its default, but a secret stays. */
function differences(source: Source, { written }: Parsed, args: Values, existing: Setting): Written {
  const changes: Written = new Map();
  for (const [keyword, declared] of exportedAttributes(source)) {
    const now = existing.values[keyword];
    const given = written.get(keyword);
    if (!given && isSecret(declared, now)) continue;
    const wanted = sourceOf(declared, given ? args[keyword] : defaultOf(declared));
    if (wanted !== undefined && wanted !== sourceOf(declared, now)) changes.set(keyword, given ?? parseNodes(wanted));
  }
  return changes;
}

function keyOf({ key, changeKey }: Setting): Written {
  return new Map(Object.entries({ ...key, ...changeKey }).map(([keyword, text]) => [keyword, parseNodes(text)]));
}

/** Each secret that the site lacks gets a stand-in that cannot be used, so that nothing goes out unprotected. */
function standIns(
  keywords: readonly string[],
  source: Source,
  existing: Setting | undefined,
  context: Context,
): Written {
  const standIn: Node[] = [{ kind: 'string', text: context.site.use(Secrets).standIn }];
  const lacking = keywords.filter((keyword) => {
    const declared = source.attributes[keyword];
    if (!declared || !isSecret(declared, 'any'))
      throw refusal('SECRETS', `${keyword} is not a secret of that command.`);
    return !existing || !isSecret(declared, existing.values[keyword]);
  });
  return new Map(lacking.map((keyword) => [keyword, standIn]));
}

function setHeld({ changeKey }: Setting, isHeld: boolean, { site, session }: Context): void {
  const schedule = site.use(Schedule);
  const [entry] = schedule.select('number = ?', Number(changeKey?.ENTRYNBR));
  requireSpecial(session, 'hold or release a schedule entry', '*JOBCTL');
  if (entry) schedule.setHeld(entry, isHeld);
}

export const APYCFG = command({
  name: 'APYCFG',
  title: 'Apply Configuration',
  help: 'Makes an object or an entry as its create command says: it creates it, changes what differs, or does nothing. RTVCFGSRC writes these.',
  needs: ['*ALLOBJ'],
  params: {
    CMD: param(type.commandString, {
      prompt: 'Command that creates it',
      help: 'Such as CRTOUTQ. An attribute that it leaves out gets its default, but a password that is set stays.',
      required: true,
    }),
    OWNER: param(type.orSpecial(type.userName, '*SAME'), {
      prompt: 'Owner',
      help: 'It takes *SPLCTL, and every special authority that the owner has. With *SAME a new object is yours.',
      default: '*SAME',
    }),
    SECRETS: param(type.listOf(type.name(), 10, '*NONE'), {
      prompt: 'Secrets that it needs',
      help: 'Keywords such as PASSWORD. Until each has been given with the change command, whatever needs it fails.',
      default: '*NONE',
    }),
    OCCURRENCE: param(type.integer(1, 999_999), {
      prompt: 'Which of that name',
      help: 'For a schedule entry that shares its name with others.',
      default: '1',
      additional: true,
    }),
    HOLD: param(type.yesOrNo, {
      prompt: 'Hold',
      help: 'Whether a schedule entry is held.',
      default: '*NO',
      additional: true,
    }),
  },
  async run({ CMD, OWNER, SECRETS, OCCURRENCE, HOLD }, context) {
    const { site, say } = context;
    const commands = site.use(Commands);
    const parsed = commands.parse(CMD);
    const source = sourceFor(parsed.command.name, context);
    const args: Values = bindValues(parsed.command.params, parsed.written, true);
    const unnamed = source.keywords.find((keyword) => args[keyword] === undefined);
    if (unnamed) throw missingParameter(unnamed);
    if (OWNER !== '*SAME' && !source.giveTo) throw refusal('OWNER', `What ${parsed.command.name} makes has no owner.`);
    if (parsed.command.name !== 'ADDJOBSCDE' && (HOLD || OCCURRENCE > 1))
      throw refusal('HOLD', 'HOLD and OCCURRENCE are for ADDJOBSCDE.');
    if (parsed.command.name === 'ADDJOBSCDE' && args.FRQ === '*ONCE')
      throw refusal('CMD', 'An entry that runs once cannot be applied.');

    const find = (): Setting | undefined => source.find(site, args, OCCURRENCE);
    const existing = find();
    const changesOwner = OWNER !== '*SAME' && OWNER !== (existing?.owner ?? context.session.user);
    if (changesOwner) requireMayGive(OWNER, context);
    const secrets = standIns(SECRETS, source, existing, context);
    if (existing) {
      const changes = new Map([...differences(source, parsed, args, existing), ...secrets]);
      if (changes.size > 0 && !source.change) throw refusal('CMD', `What ${source.create} has made cannot be changed.`);
      const written = new Map([...keyOf(existing), ...changes]);
      if (changes.size > 0) await commands.run({ command: commands.require(source.change ?? ''), written }, context);
    } else {
      await commands.run({ ...parsed, written: new Map([...secrets, ...parsed.written]) }, context);
    }
    if (changesOwner) source.giveTo?.(site, args, OWNER);

    const made = find();
    if (!made) return;
    if ((made.isHeld ?? false) !== HOLD) setHeld(made, HOLD, context);
    const lacking = SECRETS.filter((keyword) => secrets.has(keyword) || made.values[keyword] === NOT_GIVEN);
    if (made.lacksCommand) lacking.push('CMD');
    if (lacking.length === 0) return;
    const naming = [...keyOf(made)].map(([keyword, nodes]) => ` ${keyword}(${formatNodes(nodes)})`).join('');
    say(
      warning('GBR4073', `Give ${lacking.join(' and ')} with ${source.change}${naming}.`, {
        cause: 'A script holds no secrets. Until this one is given, whatever needs it fails.',
      }),
    );
  },
});
