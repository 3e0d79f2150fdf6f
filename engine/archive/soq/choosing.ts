import type { Command, Context } from '../../cl/command.js';
import { type Param, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { ListView } from '../../cl/views/list.js';
import { Failure } from '../../core/messages.js';

export function allOrChosen(verb: string): Param<'*ALL' | '*SELECT'> {
  return param(type.choice('*ALL', '*SELECT'), {
    prompt: `Spooled files to ${verb}`,
    help: '*ALL is every file that meets the criteria. *SELECT lists them to choose from, and needs a terminal.',
    default: '*ALL',
  });
}

/** A list to choose files from. The choice runs the same command again, with their ids. */
export class ChoiceView extends ListView<{ id: number }> {
  constructor(
    list: ListView<{ id: number }>,
    /** The command without its ids. */
    private readonly source: string,
    readonly isOfQueuedFiles: boolean,
  ) {
    super(list.type, list.read, list.options);
  }

  commandFor(rows: readonly { id: number }[]): string {
    return `${this.source} IDS(${rows.map(({ id }) => id).join(' ')})`;
  }
}

export interface Asked {
  command: Command;
  args: Record<string, unknown>;
  /** The parameter that is *ALL or *SELECT. */
  keyword: string;
}

/** The command as it is to run on the chosen files. */
export function sourceForChoice({ command, args, keyword }: Asked, { session }: Context): string {
  if (!session.caller.isInteractive) {
    throw new Failure('GBR3706', `${keyword}(*SELECT) needs a terminal.`, {
      cause: 'There is no one to choose from the list in a script or a submitted job.',
      remedy: `Give ${keyword}(*ALL), and narrow the files with the criteria.`,
      keyword,
    });
  }
  const written = Object.entries(command.params)
    .filter(([each]) => each !== keyword && each !== 'IDS' && args[each] !== undefined)
    .map(([each, declared]) => ({ each, value: declared.type.format(args[each]), usual: declared.default }))
    .filter(({ value, usual }) => value !== usual);
  return [command.name, ...written.map(({ each, value }) => `${each}(${value})`)].join(' ');
}
