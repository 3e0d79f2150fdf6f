import type { Context } from '../engine/cl/command.js';
import type { Args, Params } from '../engine/cl/param.js';
import type { Session } from '../engine/cl/session.js';
import type { View } from '../engine/cl/views/view.js';
import type { Cancel } from '../engine/core/clock.js';
import { explain } from '../engine/core/explain.js';
import type { Message } from '../engine/core/messages.js';
import type { HelpTopic } from './display/canvas.js';
import type { Display, Drawing } from './display/display.js';
import { MessageSign } from './jobs/message-sign.js';
import { LiveUpdates } from './live-updates.js';
import { runLongWork } from './long-work.js';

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

const MESSAGES_KEPT = 50;
/** However fast the engine changes, a screen reads it no more often than this. */
const UPDATE_INTERVAL = 100;

/** One user's green screen. Panels reach commands, and each other, only through it. */
export abstract class Workstation {
  readonly sign: MessageSign;
  /** What the message line shows. The next key clears it. */
  readonly messages: Message[] = [];
  readonly history: string[] = [];
  protected readonly purposes = new WeakMap<View, string>();

  constructor(
    readonly display: Display,
    readonly session: Session,
  ) {
    this.sign = new MessageSign(session, () => display.refresh());
  }

  tell(message: Message): void {
    if (this.messages.push(message) > MESSAGES_KEPT) this.messages.shift();
  }

  /** For F1: the help of the command that gave the view, if one did. */
  purposeOf(view: View): string[] {
    const help = this.purposes.get(view);
    return help ? [help] : [];
  }

  /** Runs a command, and shows its screen if it has one. With ? in front, the command is prompted. */
  abstract run(source: string, options?: RunOptions): Promise<Ending>;

  /** Shows a form. Returns nothing if the user backs out. */
  abstract ask<Declared extends Params>(question: Question<Declared>): Promise<Args<Declared> | undefined>;

  abstract open(view: View): Promise<Ending>;

  abstract showHelp(topics: readonly HelpTopic[], title?: string): Promise<Ending>;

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
