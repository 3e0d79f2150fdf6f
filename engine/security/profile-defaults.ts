// The attributes of a user profile that say how its jobs start and where their output goes.
import { param, textOrBlank } from '../cl/param.js';
import * as type from '../cl/types.js';

export const PROFILE_DEFAULTS = {
  OUTQ: param(type.orSpecial(type.qualifiedName({ of: '*OUTQ' }), '*WRKSTN', '*DEV'), {
    prompt: 'Output queue',
    help: "Where the user's output goes. *WRKSTN leaves it to the workstation, and *DEV to the print device.",
    default: '*WRKSTN',
    additional: true,
  }),
  PRTDEV: param(type.orSpecial(type.name({ of: '*DEVD' }), '*WRKSTN', '*SYSVAL'), {
    prompt: 'Print device',
    help: "The user's printer. *WRKSTN leaves it to the workstation, and *SYSVAL to the system value QPRTDEV.",
    default: '*WRKSTN',
    additional: true,
  }),
  JOBD: param(type.qualifiedName({ of: '*JOBD' }), {
    prompt: 'Job description',
    help: "What the user's jobs take their queue, printer, date and library list from.",
    default: 'QGPL/QDFTJOBD',
    additional: true,
  }),
  CURLIB: param(type.orSpecial(type.name({ of: '*LIB' }), '*CRTDFT'), {
    prompt: 'Current library',
    help: "Where the user's new objects go. With *CRTDFT that is QGPL.",
    default: '*CRTDFT',
    additional: true,
  }),
  USROPT: param(type.choice('*NONE', '*PRTMSG'), {
    prompt: 'User options',
    help: 'With *PRTMSG the user gets a message when one of their files has printed. CHGPRF lets them choose.',
    default: '*NONE',
    additional: true,
  }),
  USRPRTI: param(textOrBlank(100), {
    prompt: 'User print information',
    help: 'Text that is kept with each new spooled file of the user, such as a department or a mail stop.',
    default: '*BLANK',
    additional: true,
    personal: true,
  }),
};
