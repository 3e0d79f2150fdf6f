import { assignKeywords, bindValues, formatCommand, type Written } from '../engine/cl/bind.js';
import type { Result } from '../engine/cl/command.js';
import { Commands, type Parsed } from '../engine/cl/commands.js';
import type { Args, Params } from '../engine/cl/param.js';
import type { Session } from '../engine/cl/session.js';
import { parseNodes, parseStatement } from '../engine/cl/syntax.js';
import type { View } from '../engine/cl/views/view.js';
import { explain } from '../engine/core/explain.js';
import { Failure } from '../engine/core/messages.js';
import type { HelpTopic } from './display/canvas.js';
import type { Display } from './display/display.js';
import { runLongWork } from './long-work.js';
import { DetailsPanel, topicLines } from './panels/details-panel.js';
import { PromptPanel } from './panels/prompt/prompt-panel.js';
import type { Screen } from './screen.js';
import { type Ending, type Question, type RunOptions, Workstation } from './workstation.js';

const COMMANDS_REMEMBERED = 100;

/** Chooses the panel for each command, form and view. Panels know only `Workstation`, so none imports another through it. */
export class PanelWorkstation extends Workstation {
  constructor(
    display: Display,
    session: Session,
    private readonly screens: readonly Screen[],
  ) {
    super(display, session);
  }

  private get commands(): Commands {
    return this.session.site.use(Commands);
  }

  async run(source: string, options: RunOptions = {}): Promise<Ending> {
    const text = source.replace(/^\s*\?/, '');
    const isPrompted = options.prompt || text !== source;
    if (options.remember && !isPrompted) this.remember(text);
    const { command, written } = this.commands.parse(text);
    const fixed = options.fixed ? [...written.keys()] : [];
    const more = parseStatement(`${command.name} ${options.parameters ?? ''}`);
    if (more.positional.length > 0) throw notParameters();
    const all = assignKeywords(command, { ...more, keywords: [...written, ...more.keywords] });
    let result = undefined as Result;
    const execute = async (chosen: Written): Promise<void> => {
      result = await runLongWork(
        this,
        (context) => this.commands.run({ command, written: chosen }, { ...context, isTyped: options.remember }),
        command.name,
      );
      if (options.remember && isPrompted) this.remember(formatCommand(command.name, chosen));
    };
    const ending = isPrompted ? await this.prompt({ command, written: all }, fixed, execute) : await execute(all);
    if (result) this.purposes.set(result, command.help);
    return result ? this.open(result) : (ending ?? 'done');
  }

  private remember(source: string): void {
    const kept = this.commands.redact(source);
    if (this.history.at(-1) !== kept && this.history.push(kept) > COMMANDS_REMEMBERED) this.history.shift();
  }

  private async prompt(
    { command, written }: Parsed,
    fixed: string[],
    submit: (written: Written) => Promise<void>,
  ): Promise<Ending> {
    const { name: commandName, title, help, params, positional = 1 } = command;
    let given = written;
    let current: Record<string, unknown> | undefined;
    const lookUp = async (keys: Written): Promise<void> => {
      given = new Map([...written, ...keys]);
      const args = bindValues(params, given, true);
      current = await this.work(async (context) => command.current?.(args, context));
    };
    const keyParams = Object.fromEntries(Object.entries(params).slice(0, positional));
    if (command.current && written.size === 0 && positional > 0) {
      // What is to be changed must be named before its present values can be shown.
      const named = (keys: Written): Promise<void> => {
        bindValues(keyParams, keys);
        return lookUp(keys);
      };
      const ending = await new PromptPanel(this, {
        commandName,
        title,
        help,
        params: keyParams,
        written,
        submit: named,
      }).show();
      if (ending !== 'done') return ending;
    } else if (command.current) {
      await lookUp(written).catch((error: unknown) => {
        if (fixed.length > 0) throw error;
        this.tell(explain(error));
      });
    }
    const locked =
      current && fixed.length === 0 ? Object.keys(keyParams).filter((keyword) => given.has(keyword)) : fixed;
    return new PromptPanel(this, {
      commandName,
      title,
      help,
      params,
      written: given,
      current,
      fixed: locked,
      submit,
    }).show();
  }

  async ask<Declared extends Params>({
    params,
    values = {},
    check,
    ...heading
  }: Question<Declared>): Promise<Args<Declared> | undefined> {
    const written: Written = new Map();
    for (const [keyword, value] of Object.entries(values)) {
      if (value !== undefined) written.set(keyword, parseNodes(params[keyword]?.type.format(value) ?? ''));
    }
    let answers: Args<Declared> | undefined;
    const submit = async (typed: Written): Promise<void> => {
      const bound = bindValues(params, typed);
      await check?.(bound);
      answers = bound;
    };
    await new PromptPanel(this, { ...heading, params, written, submit }).show();
    return answers;
  }

  open(view: View): Promise<Ending> {
    for (const screen of this.screens) {
      const shown = screen(view, this);
      if (shown) return shown;
    }
    throw new Error(`no screen shows ${view.title}`);
  }

  showHelp(topics: readonly HelpTopic[], title = 'Help'): Promise<Ending> {
    return new DetailsPanel(this, { title, isHelp: true, lines: (width) => topicLines(topics, width) }).show();
  }
}

function notParameters(): Failure {
  return new Failure('CPD9185', 'With options typed, the command line takes only parameters, such as OUTQ(PRT01).', {
    cause: 'What is on the command line is added to the command of each option.',
    remedy: 'Clear the command line, or clear the options with F5.',
  });
}
