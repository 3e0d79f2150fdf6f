import { matchesGeneric } from '../core/names.js';
import { type Command, command } from './command.js';
import { Commands } from './commands.js';
import { param } from './param.js';
import * as type from './types.js';
import { arrayRows } from './views/array-rows.js';
import { type ListType, ListView } from './views/list.js';

export interface CommandRow {
  command: string;
  title: string;
}

export const commandList: ListType<CommandRow> = {
  title: 'Select Command',
  id: (row) => row.command,
  columns: {
    command: {
      heading: 'Command',
      width: 11,
      help: 'The name to type on a command line.',
      value: (row) => row.command,
    },
    title: { heading: 'Text', width: 56, help: 'What the command does.', value: (row) => row.title },
  },
};

function isAbout({ name, title }: Command, word: string): boolean {
  return name.includes(word) || ` ${title.toUpperCase()}`.includes(` ${word}`);
}

export const SLTCMD = command({
  name: 'SLTCMD',
  title: 'Select Command',
  help: 'Lists commands to choose from. Typing the start of a name and *, such as WRK*, does the same.',
  params: {
    CMD: param(type.orSpecial(type.name({ generic: true }), '*ALL'), {
      prompt: 'Command',
      help: 'The start of a name followed by *, or *ALL.',
      default: '*ALL',
    }),
    ABOUT: param(type.listOf(type.text(20), 10, '*ANY'), {
      prompt: 'About',
      help: 'Keeps the commands that have one of these in their name, such as OUTQ, or at the start of a word of their title, such as mail.',
      default: '*ANY',
    }),
  },
  run({ CMD, ABOUT }, { site }) {
    const matching = site
      .use(Commands)
      .all()
      .filter(({ name }) => matchesGeneric(CMD, name))
      .filter((each) => ABOUT.length === 0 || ABOUT.some((word) => isAbout(each, word.toUpperCase())));
    const rows = matching.map(({ name, title }) => ({ command: name, title }));
    return new ListView(
      commandList,
      arrayRows(commandList, () => rows),
      { empty: `No command matches ${[CMD, ...ABOUT].join(' ')}. Type * to list them all.` },
    );
  },
});
