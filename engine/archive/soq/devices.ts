// Where a save goes, and what it is called there.
import { type Args, param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import { SystemValues, systemValue } from '../../cl/system-values.js';
import * as type from '../../cl/types.js';
import { refuseIf } from '../../convert/cpysplf.js';
import { type SetLocation, STREAM_FILES } from '../sets/location.js';

/** What the catalog's sets of this subject have as their purpose. Their label is their save index. */
export const PURPOSE = 'soq';
export const LAST_INDEX = 99_999;

export const saveIndex = type.scalar({
  hint: 'I00001-I99999',
  length: 6,
  expected: 'the letter I and five digits, from I00001 to I99999',
  read: ({ text }) => (/^I(?!00000)\d{5}$/i.test(text) ? text.toUpperCase() : undefined),
});

/** @compat The names that IBM i gives to its first drive of each kind. */
const DRIVES: Record<string, string> = { '*TAPE': 'TAP01', '*DISKETTE': 'DKT01', '*OPTICAL': 'OPT01' };

const device = type.orSpecial(type.name({ of: '*VOL' }), '*SAVF', '*TAPE', '*DISKETTE', '*OPTICAL');

export const QSOQDEV = systemValue('QSOQDEV', device, {
  prompt: 'Default SOQ device',
  help: 'The volume that SAVOUTQ and SAVSPLF write to unless told otherwise. *SAVF is a save file, on the same disk as the spool.',
  default: '*SAVF',
});

export const DEVICE_PARAMS = {
  DEV: param(type.orSpecial(device, '*SYSVAL'), {
    prompt: 'Device',
    help: 'A volume, or *SAVF for a save file. *TAPE, *DISKETTE and *OPTICAL are the volumes TAP01, DKT01 and OPT01. *SYSVAL is QSOQDEV.',
    default: '*SYSVAL',
  }),
  SAVF: param(type.orSpecial(type.qualifiedName({ library: '*CURLIB' }), '*NDX'), {
    prompt: 'Save file',
    help: 'It is the stream file /QSYS.LIB/library.LIB/name.FILE. *NDX is the one in the current library that is named after the save index.',
    default: '*NDX',
  }),
  PASSWORD: param(type.secret(), {
    prompt: 'Password of the save',
    help: "The save is encrypted with it, and cannot be restored without it. If it is left out, the volume's own applies.",
    additional: true,
  }),
};

export type Device = Pick<Args<typeof DEVICE_PARAMS>, 'DEV' | 'SAVF'>;

export function volumeOf({ DEV, SAVF }: Device, { site }: Session): string {
  refuseIf(SAVF !== '*NDX' && DEV !== '*SAVF' && DEV !== '*SYSVAL', 'SAVF', `DEV(${DEV})`);
  const named = SAVF !== '*NDX' ? '*SAVF' : DEV === '*SYSVAL' ? site.use(SystemValues).get(QSOQDEV) : DEV;
  return named === '*SAVF' ? STREAM_FILES : (DRIVES[named] ?? named);
}

export function locationOf(index: string, device: Device, session: Session): SetLocation {
  const volume = volumeOf(device, session);
  if (volume !== STREAM_FILES) return { volume, path: `${PURPOSE}/${index}.zip` };
  const { library, name } = device.SAVF === '*NDX' ? { library: '*CURLIB', name: index } : device.SAVF;
  return { volume, path: `/QSYS.LIB/${library === '*CURLIB' ? session.currentLibrary : library}.LIB/${name}.FILE` };
}
