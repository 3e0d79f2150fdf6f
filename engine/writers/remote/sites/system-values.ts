import { systemValue } from '../../../cl/system-values.js';
import * as type from '../../../cl/types.js';

const logging = type.choice('*SELECT', '*ALL', '*NONE');

export const QRMTUSER = systemValue('QRMTUSER', type.listOf(type.userName, 300, '*NONE'), {
  prompt: 'Profiles of other sites',
  help: "The profiles that other sites' remote writers may sign on as. They can spool files in any owner's name.",
  default: '*NONE',
  needs: ['*SPLCTL'],
});

export const QRMTOWNER = systemValue('QRMTOWNER', type.orSpecial(type.userName, '*KEEP'), {
  prompt: 'Owner of unknown remote users',
  help: 'Who owns a file from another site when its owner has no profile here. With *KEEP it keeps the name.',
  default: '*KEEP',
  needs: ['*SPLCTL'],
});

export const QRMTLOGOUT = systemValue('QRMTLOGOUT', logging, {
  prompt: 'Log outgoing remote entries',
  help: 'Which remote writers DSPRSLOG records. *SELECT is those with LOG(*YES).',
  default: '*SELECT',
});

export const QRMTLOGIN = systemValue('QRMTLOGIN', logging, {
  prompt: 'Log incoming remote entries',
  help: 'Which files from other sites DSPRSLOG records. *SELECT is those whose remote writer has LOG(*YES).',
  default: '*SELECT',
});

export const REMOTE_SYSTEM_VALUES = [QRMTUSER, QRMTOWNER, QRMTLOGOUT, QRMTLOGIN];
