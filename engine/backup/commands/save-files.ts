// So that CL written for IBM i's save files runs unchanged.
import { Catalog } from '../../archive/sets/catalog.js';
import { STREAM_FILES } from '../../archive/sets/location.js';
import { command } from '../../cl/command.js';
import { Commands } from '../../cl/commands.js';
import { noEffect } from '../../cl/no-effect.js';
import { param } from '../../cl/param.js';
import { quote } from '../../cl/syntax.js';
import * as type from '../../cl/types.js';
import { completion } from '../../core/messages.js';
import { MAY_SAVE } from '../save.js';
import { saveFilePath } from './places.js';

const FILE = param(type.qualifiedName(), { prompt: 'Save file', help: 'Its name, as SAVF takes it.', required: true });

export const CRTSAVF = command({
  name: 'CRTSAVF',
  title: 'Create Save File',
  help: 'Has no effect here: a save file is a stream file, which the first save to it creates.',
  params: { FILE, TEXT: noEffect("Text 'description'", 'a stream file has none') },
  needs: MAY_SAVE,
  run(args, { session, say }) {
    say(completion('GBR3864', `CRTSAVF has no effect here. A save creates ${saveFilePath(args.FILE, session)}.`));
  },
});

export const CLRSAVF = command({
  name: 'CLRSAVF',
  title: 'Clear Save File',
  help: 'Deletes the backup that a save file holds, as DLTBKU does.',
  params: { FILE },
  needs: MAY_SAVE,
  async run(args, context) {
    const path = saveFilePath(args.FILE, context.session);
    const isEmpty = !context.site.use(Catalog).at({ volume: STREAM_FILES, path });
    if (isEmpty) return context.say(completion('GBR3865', `Save file ${args.FILE.name} holds no backup of this site.`));
    await context.site.use(Commands).run(`DLTBKU DEV(${quote(path)})`, context);
  },
});
