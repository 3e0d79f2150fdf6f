import { command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { WRKPRTSTS } from './wrkprtsts.js';

export const WRKCFGSTS = command({
  name: 'WRKCFGSTS',
  title: 'Work with Configuration Status',
  help: "IBM i's way to the status of printers, which WRKPRTSTS shows too. A printer is never varied off: start its writer.",
  params: {
    CFGTYPE: param(type.choice('*DEV'), {
      prompt: 'Type',
      help: 'Greenbar has no lines or controllers.',
      default: '*DEV',
    }),
    CFGD: param(type.orSpecial(type.name({ of: '*DEVD', generic: true }), '*ALL', '*PRT'), {
      prompt: 'Configuration description',
      help: 'One printer, or the start of a name followed by *. *ALL and *PRT are every printer.',
      default: '*ALL',
    }),
  },
  positional: 2,
  run: ({ CFGD }, context) => WRKPRTSTS.run({ DEV: CFGD === '*PRT' ? '*ALL' : CFGD }, context),
});
