import { Failure } from '../core/messages.js';
import { didYouMean } from '../core/names.js';
import { assignKeywords, bindValues, formatCommand, type Written } from './bind.js';
import { type Command, type Context, isDestructive, type Result } from './command.js';
import { parseStatement, quote } from './syntax.js';
import { commandString } from './types/scalars.js';
import { holdsSecret } from './types/value-type.js';

export interface Invocation {
  command: Command;
  args: Record<string, unknown>;
  /** The command as it may be logged: with keywords, and without secrets. */
  text: string;
  context: Context;
}

/** Stands around every command, for what higher subjects add to all of them, such as the authority check. */
export type Wrapper = (invocation: Invocation, proceed: (context?: Context) => Promise<Result>) => Promise<Result>;

export interface Parsed {
  command: Command;
  written: Written;
}

/** Every command of a site, and the one way to run any of them. */
export class Commands {
  private readonly byName = new Map<string, Command>();
  private readonly secretKeywords = new Set<string>();
  private readonly wrappers: Wrapper[] = [];

  add(commands: readonly Command[]): void {
    for (const command of commands) {
      if (this.byName.has(command.name)) throw new Error(`${command.name} is declared twice`);
      this.byName.set(command.name, command);
      for (const [keyword, { type }] of Object.entries(command.params)) {
        if (holdsSecret(type.shape)) this.secretKeywords.add(keyword);
      }
    }
  }

  /** A wrapper stands inside those that were added before it. It can hand `proceed` another context. */
  wrap(wrapper: Wrapper, place?: 'outermost'): void {
    if (place) this.wrappers.unshift(wrapper);
    else this.wrappers.push(wrapper);
  }

  all(): Command[] {
    return [...this.byName.values()].sort((a, b) => a.name.localeCompare(b.name));
  }

  find(name: string): Command | undefined {
    return this.byName.get(name);
  }

  require(name: string): Command {
    const command = this.find(name);
    if (command) return command;
    // A slip of the finger must not lead from one way of deleting to another.
    const candidates = [...this.byName.keys()].filter(
      (known) => !isDestructive(known) || known.startsWith(name.slice(0, 3)),
    );
    const safe = isDestructive(name) ? candidates.filter(isDestructive) : candidates;
    throw new Failure('CPD0030', `Command ${name} not found.${didYouMean(name, safe)}`, {
      cause: 'Greenbar has no command of that name.',
      remedy: `Type ${name.slice(0, 3)}* to list the commands that start like it, or SLTCMD *ALL for all of them.`,
    });
  }

  parse(source: string): Parsed {
    const statement = parseStatement(source);
    if (statement.name.endsWith('*'))
      return this.parse(`SLTCMD ${quote(statement.name === '*' ? '*ALL' : statement.name)}`);
    const command = this.require(statement.name);
    return { command, written: assignKeywords(command, statement) };
  }

  /** What may be kept of a typed command, for recall or a log: all of it, less any secret. */
  redact(source: string): string {
    try {
      const parsed = this.parse(source);
      const open = this.withoutSecrets(parsed);
      if (open !== formatCommand(parsed.command.name, parsed.written)) return this.cutAtSecret(open);
    } catch {
      // A mistyped command cannot be taken apart. What follows the name of one that has secrets is not safe.
      for (const { 0: word, index } of source.matchAll(/\w+/g)) {
        const params = Object.values(this.find(word.toUpperCase())?.params ?? {});
        if (params.some(({ type }) => holdsSecret(type.shape)))
          return this.cutAtSecret(source.slice(0, index + word.length));
      }
    }
    return this.cutAtSecret(source);
  }

  private withoutSecrets({ command, written }: Parsed): string {
    const open: Written = new Map();
    for (const [keyword, nodes] of written) {
      const shape = command.params[keyword]?.type.shape;
      if (!shape || holdsSecret(shape)) continue;
      const inner = shape.kind === 'scalar' && shape.isCommand ? commandString.parse(nodes) : '';
      const kept = inner && this.redact(inner);
      open.set(keyword, kept === inner ? nodes : [{ kind: 'string', text: kept }]);
    }
    return formatCommand(command.name, open);
  }

  /** For a secret that is not a parameter of the command itself, as in a command inside a command. */
  private cutAtSecret(source: string): string {
    const secrets = source.matchAll(/\b(\w+)\s*\(/g);
    const first = [...secrets].find(([, keyword = '']) => this.secretKeywords.has(keyword.toUpperCase()));
    return first ? source.slice(0, first.index).trimEnd() : source;
  }

  async run(source: string | Parsed, context: Context): Promise<Result> {
    const parsed = typeof source === 'string' ? this.parse(source) : source;
    const { command, written } = parsed;
    const args = bindValues(command.params, written);
    const invocation = { command, args, text: this.cutAtSecret(this.withoutSecrets(parsed)) };
    const runFrom = async (index: number, within: Context): Promise<Result> => {
      const wrapper = this.wrappers[index];
      if (!wrapper) return command.run(args, within);
      return wrapper({ ...invocation, context: within }, (inner = within) => runFrom(index + 1, inner));
    };
    return runFrom(0, context);
  }
}
