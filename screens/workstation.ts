import { assignKeywords, bindValues, formatCommand, type Written } from '../engine/cl/bind.js';
import type { Context, Result } from '../engine/cl/command.js';
import { Commands, type Parsed } from '../engine/cl/commands.js';
import type { Args, Params } from '../engine/cl/param.js';
import type { Session } from '../engine/cl/session.js';
import { parseNodes, parseStatement } from '../engine/cl/syntax.js';
import type { View } from '../engine/cl/views/view.js';
import type { Cancel } from '../engine/core/clock.js';
import { explain } from '../engine/core/explain.js';
import { Failure, type Message } from '../engine/core/messages.js';
import type { HelpTopic } from './display/canvas.js';
import type { Display, Drawing } from './display/display.js';
import { MessageSign } from './jobs/message-sign.js';
import { LiveUpdates } from './live-updates.js';
import { runLongWork } from './long-work.js';
import { DetailsPanel, topicLines } from './panels/details-panel.js';
import { PromptPanel } from './panels/prompt/prompt-panel.js';
import type { Screen } from './screen.js';

/** How a screen was left: by Enter, by F12, by F3, or by F3 on a list, which also leaves the lists beneath it. */
export type Ending = 'done' | 'cancel' | 'exit' | 'leave';

export interface RunOptions {
  prompt?: boolean;
  /** More parameters, from the command line. */
  parameters?: string;
  /** The parameters in the command itself cannot be changed in the prompter. */
  fixed?: boolean;
  /** F9 can bring it back. */
  remember?: boolean;
}

export interface Question<Declared extends Params> {
  title: string;
  help: string;
  params: Declared;
  /** Lines above the fields. */
  introduction?: readonly string[];
  values?: Partial<Args<Declared>>;
  /** Throws a Failure to keep the form up. */
  check?(answers: Args<Declared>): unknown;
}

const COMMANDS_REMEMBERED = 100;
const MESSAGES_KEPT = 50;
/** However fast the engine changes, a screen reads it no more often than this. */
const UPDATE_INTERVAL = 100;

/** One user's green screen. Panels reach commands, and each other, only through it. */
export class Workstation {
  readonly sign: MessageSign;
  /** What the message line shows. The next key clears it. */
  readonly messages: Message[] = [];
  readonly history: string[] = [];

  constructor(
    readonly display: Display,
    readonly session: Session,
    private readonly screens: readonly Screen[],
  ) {
    this.sign = new MessageSign(session, () => display.refresh());
  }

  private get commands(): Commands {
    return this.session.site.use(Commands);
  }

  tell(message: Message): void {
    if (this.messages.push(message) > MESSAGES_KEPT) this.messages.shift();
  }

  /** Runs a command, and shows its screen if it has one. With ? in front, the command is prompted. */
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

  /** Shows a form. Returns nothing if the user backs out. */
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

  /** Runs work that may take long, with progress on the message line. The user can cancel it. */
  work<Outcome>(work: (context: Context) => Promise<Outcome>): Promise<Outcome | undefined> {
    return runLongWork(this, work);
  }

  /** Calls `update` and redraws when any of `changes` announces something, while `drawing` is waiting for a key. */
  follow(
    changes: readonly { listen(listener: () => void): Cancel }[],
    drawing: Drawing,
    update: () => unknown,
  ): Cancel {
    const turns = this.session.site.use(LiveUpdates);
    let timer: NodeJS.Timeout | undefined;
    const askForTurn = (): NodeJS.Timeout => setTimeout(() => turns.add(due), UPDATE_INTERVAL);
    const due = async (): Promise<void> => {
      // A change that comes while another panel is on top, or a key is being handled, is taken in afterwards.
      timer = this.display.isWaitingOn(drawing) ? undefined : askForTurn();
      if (timer) return;
      try {
        await update();
      } catch (error) {
        this.tell(explain(error));
      }
      this.display.refresh();
    };
    const stops = changes.map((topic) =>
      topic.listen(() => {
        timer ??= askForTurn();
      }),
    );
    return () => {
      clearTimeout(timer);
      turns.remove(due);
      for (const stop of stops) stop();
    };
  }
}

function notParameters(): Failure {
  return new Failure('CPD9185', 'With options typed, the command line takes only parameters, such as OUTQ(PRT01).', {
    cause: 'What is on the command line is added to the command of each option.',
    remedy: 'Clear the command line, or clear the options with F5.',
  });
}
