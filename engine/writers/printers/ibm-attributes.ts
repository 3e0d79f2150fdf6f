// @compat The parameters of IBM's CRTDEVPRT that mean nothing here. They are taken, so that a script runs unchanged.
import { noEffect } from '../../cl/no-effect.js';
import { type Param, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';

const IGNORED = {
  TYPE: 'Device type',
  MODEL: 'Device model',
  ONLINE: 'Online at IPL',
  FONT: 'Font',
  FORMFEED: 'Form feed',
  SEPPGM: 'Separator program',
  INACTTMR: 'Inactivity timer',
  IMGCFG: 'Image configuration',
  PPRSRC2: 'Paper source 2',
  ENVELOPE: 'Envelope source',
  ASCII899: 'ASCII code page 899 support',
  CHRID: 'Character identifier',
  WSCST: 'Workstation customizing object',
  USRDFNOPT: 'User-defined options',
  USRDFNOBJ: 'User-defined object',
  USRDTATFM: 'Data transform program',
  USRDRVPGM: 'User-defined driver program',
  VLDL: 'Validation list',
  PUBLISHINF: 'Publishing information',
  DEPLOCNAME: 'Dependent location name',
  AUT: 'Authority',
};

const ignored = (prompt: string): Param<string | undefined> => noEffect(prompt, "it is taken for IBM i's scripts");

const only = <Value extends string>(prompt: string, value: Value, others: string): Param<Value> =>
  param(type.choice(value), { prompt, help: `${others} are not supported.`, default: value, additional: true });

export const IBM_ATTRIBUTES = {
  SECURECNN: param(type.yesOrNo, {
    prompt: 'Secure connection',
    help: 'With *YES, RMTLOCNAME and *IBMIPPDRV mean IPPS.',
    default: '*NO',
    additional: true,
  }),
  DEVCLS: only('Device class', '*LAN', 'Twinax, virtual and SNA printers'),
  LANATTACH: only('LAN attachment', '*IP', 'Other attachments'),
  AFP: only('Advanced function printing', '*NO', 'IPDS printers'),
  ...(Object.fromEntries(Object.entries(IGNORED).map(([keyword, prompt]) => [keyword, ignored(prompt)])) as Record<
    keyof typeof IGNORED,
    Param<string | undefined>
  >),
};
