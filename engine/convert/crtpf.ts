// So that CL which makes a physical file for CPYSPLF runs unchanged.
import { command } from '../cl/command.js';
import { noEffect } from '../cl/no-effect.js';
import { param } from '../cl/param.js';
import * as type from '../cl/types.js';
import { completion } from '../core/messages.js';
import { memberPath } from '../files/members.js';

export const CRTPF = command({
  name: 'CRTPF',
  title: 'Create Physical File',
  help: 'Has no effect here: a physical file is a stream file, which the first CPYSPLF to it creates.',
  params: {
    FILE: param(type.qualifiedName({ library: '*CURLIB' }), {
      prompt: 'File',
      help: 'Its name, as TOFILE of CPYSPLF takes it.',
      required: true,
    }),
    RCDLEN: noEffect('Record length', 'a line is as long as its text, unless CPYSPLF has RCDLEN'),
    SIZE: noEffect('Member size', 'a stream file may be of any size'),
    MAXMBRS: noEffect('Maximum members', 'a file may have any number'),
    TEXT: noEffect("Text 'description'", 'a stream file has none'),
  },
  run({ FILE }, { say }) {
    say(completion('GBR4702', `CRTPF has no effect here. CPYSPLF creates ${memberPath(FILE)}.`));
  },
});
