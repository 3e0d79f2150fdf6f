import { command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import type { View } from '../../cl/views/view.js';
import { completion, counted } from '../../core/messages.js';
import { StreamFiles } from '../../files/stream-files.js';
import { requireSpecial } from '../../security/authority.js';
import { configurationLines } from './script.js';

export class ConfigurationView implements View {
  readonly title = 'Configuration Source';

  constructor(readonly lines: readonly string[]) {}

  rows(): object[] {
    return this.lines.map((line) => ({ line }));
  }

  text(): string[] {
    return this.lines.map((line) => `${line}\n`);
  }
}

export const RTVCFGSRC = command({
  name: 'RTVCFGSRC',
  title: 'Retrieve Configuration Source',
  help: 'Writes the whole set-up of the site, without secrets, as a CL script that greenbar run loads. It takes *ALLOBJ and *SECADM.',
  needs: ['*ALLOBJ'],
  params: {
    TOSTMF: param(type.orSpecial(type.path, '*NONE'), {
      prompt: 'To stream file',
      help: 'With *NONE the script is shown, or written to standard output.',
      default: '*NONE',
    }),
    STMFOPT: param(type.choice('*NONE', '*REPLACE'), {
      prompt: 'Stream file option',
      help: 'Whether a file that exists is replaced.',
      default: '*NONE',
    }),
  },
  async run({ TOSTMF, STMFOPT }, { site, session, say }) {
    requireSpecial(session, 'export user profiles', '*SECADM');
    const view = new ConfigurationView(configurationLines(site));
    if (TOSTMF === '*NONE') return view;
    const options = { owner: session.user, replace: STMFOPT === '*REPLACE' };
    await site.use(StreamFiles).write(TOSTMF, [Buffer.from(view.text().join(''))], options);
    return say(completion('GBR4071', `${counted(view.lines.length, 'line')} of configuration written to ${TOSTMF}.`));
  },
});
