import { type Args, param } from '../../cl/param.js';
import { systemValue } from '../../cl/system-values.js';
import * as type from '../../cl/types.js';
import { refuseIf } from '../../convert/cpysplf.js';
import { ccsidType } from '../../spool/reading-params.js';
import { DEVICE_PARAMS } from './devices.js';

const coldFormat = type.choice('*TEXT', '*FCFC', '*PDF');

export const QSOQCOLD = systemValue('QSOQCOLD', coldFormat, {
  prompt: 'COLD storage interface',
  help: 'What your COLD system imports: text with form feeds, text with carriage control, or PDF. Each comes with a CSV index.',
  default: '*TEXT',
});

const { DEV, SAVF, PASSWORD } = DEVICE_PARAMS;

export const SAVE_PARAMS = {
  DEV,
  TYPE: param(type.choice('*ARC', '*MF', '*CS'), {
    prompt: 'Type of save',
    help: '*ARC makes a save that RSTOUTQ restores. *MF writes files for a microfiche laboratory, and *CS for a COLD system.',
    default: '*ARC',
  }),
  DLTSPLF: param(type.yesOrNo, {
    prompt: 'Delete the files afterwards',
    help: 'They are deleted only when all that was written has been read back and verified, and never while they print.',
    default: '*NO',
  }),
  TEXT: param(type.orSpecial(type.text(50), '*NONE'), {
    prompt: "Text 'description'",
    help: 'What the history says of the save. With *NONE it names the queue and counts the files.',
    default: '*NONE',
  }),
  SAVF,
  TODIR: param(type.path, {
    prompt: 'To folder, for *MF and *CS',
    help: 'A folder of stream files to write to, in place of a volume.',
  }),
  CLEAR: param(type.choice('*NONE', '*ALL'), {
    prompt: 'Clear the save file',
    help: 'With *ALL, what a named save file holds is replaced, once the new save has been verified. A volume is never cleared.',
    default: '*NONE',
    additional: true,
  }),
  PDF: param(type.yesOrNo, {
    prompt: 'Add PDF copies',
    help: 'With *YES the save also has each file as a PDF, to be read without Greenbar.',
    default: '*NO',
    additional: true,
  }),
  PASSWORD,
  COLDFMT: param(type.orSpecial(coldFormat, '*SYSVAL'), {
    prompt: 'Format for *CS',
    help: '*SYSVAL is the system value QSOQCOLD.',
    default: '*SYSVAL',
    additional: true,
  }),
  CCSID: param(type.orSpecial(ccsidType, '*TYPE'), {
    prompt: 'Character set for *MF and *CS',
    help: '*TYPE is 37 for *MF and 1208 for *CS. EBCDIC is written as fixed-length records, and any other with CRLF.',
    default: '*TYPE',
    additional: true,
  }),
};

export type SaveRequest = Args<typeof SAVE_PARAMS>;

export function checkCombination(request: SaveRequest): void {
  const { TYPE } = request;
  const forSaves = {
    SAVF: request.SAVF !== '*NDX',
    TEXT: request.TEXT !== '*NONE',
    PDF: request.PDF,
    PASSWORD: request.PASSWORD !== undefined,
  };
  const forExports = { TODIR: request.TODIR !== undefined, CCSID: request.CCSID !== '*TYPE' };
  for (const [keyword, isGiven] of Object.entries(TYPE === '*ARC' ? forExports : forSaves)) {
    refuseIf(isGiven, keyword, `TYPE(${TYPE})`);
  }
  refuseIf(request.COLDFMT !== '*SYSVAL' && TYPE !== '*CS', 'COLDFMT', `TYPE(${TYPE})`);
  refuseIf(request.CLEAR === '*ALL' && !forSaves.SAVF, 'CLEAR', 'SAVF(*NDX)');
  refuseIf(forExports.TODIR && request.DEV !== '*SYSVAL', 'TODIR', `DEV(${request.DEV})`);
}
