import { isDeepStrictEqual } from 'node:util';
import type { Command, Context } from '../../cl/command.js';
import { defaultOf, type Param, param } from '../../cl/param.js';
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
    /** What option 1 is called. */
    readonly label = 'Select',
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
  return `${command.name} ${parametersOf(command, { ...args, [keyword]: undefined, IDS: undefined })}`;
}

/** Those that differ from their defaults, as CL. */
export function parametersOf({ params }: Command, args: Record<string, unknown>): string {
  return Object.entries(params)
    .filter(
      ([keyword, declared]) => args[keyword] !== undefined && !isDeepStrictEqual(args[keyword], defaultOf(declared)),
    )
    .map(([keyword, declared]) => `${keyword}(${declared.type.format(args[keyword])})`)
    .join(' ');
}
