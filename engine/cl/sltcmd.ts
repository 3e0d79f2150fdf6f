import { matchesGeneric } from '../core/names.js';
import { command } from './command.js';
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
      width: 10,
      help: 'The name to type on a command line.',
      value: (row) => row.command,
    },
    title: { heading: 'Text', width: 56, help: 'What the command does.', value: (row) => row.title },
  },
};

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
  },
  run({ CMD }, { site }) {
    const matching = site
      .use(Commands)
      .all()
      .filter(({ name }) => matchesGeneric(CMD, name));
    const rows = matching.map(({ name, title }) => ({ command: name, title }));
    return new ListView(
      commandList,
      arrayRows(commandList, () => rows),
      { empty: `No command matches ${CMD}. Type * to list them all.` },
    );
  },
});
