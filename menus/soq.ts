import type { Menu, MenuItem } from '../screens/panels/menu-panel.js';

/** Two options that follow each other: for all files that meet the criteria, and for those chosen from a list. */
function allAndChosen(option: number, verb: string, command: string, keyword: string): MenuItem[] {
  return [
    { option, text: `${verb}: all that meet criteria`, command: `?${command}` },
    { option: option + 1, text: `${verb}: select from a list`, command: `?${command} ${keyword}(*SELECT)` },
  ];
}

const convert = (option: number): MenuItem[] => allAndChosen(option, 'Convert spool files', 'CVTOUTQ', 'CVTSPLF');
const remove = (option: number): MenuItem[] => allAndChosen(option, 'Delete spool files', 'DELOUTQ', 'DELSPLF');
const duplicate = (option: number): MenuItem[] => allAndChosen(option, 'Duplicate spool files', 'DUPOUTQ', 'DUPSPLF');
const move = (option: number): MenuItem[] => allAndChosen(option, 'Move spool files', 'MOVOUTQ', 'MOVSPLF');

const TO_MAINTENANCE = { option: 22, text: 'History, defaults and single files', command: 'SOQ *SYS' };

/** By the MENU of the SOQ command. @compat The options up to 12 have SOQ's numbers. */
export const SOQ_MENUS = {
  '*ARC': {
    name: 'SOQ',
    title: 'SOQ Archival Menu',
    items: [
      ...allAndChosen(1, 'Save spool files', 'SAVOUTQ', 'SPLF'),
      { option: 3, text: 'Restore spool files: all that meet criteria', command: 'WRKSOQH' },
      { option: 4, text: 'Restore spool files: select from a list', command: 'WRKSOQH *SELECT' },
      ...convert(5),
      ...remove(7),
      ...duplicate(9),
      ...move(11),
      { option: 20, text: 'COLD storage', command: 'SOQ *CS' },
      { option: 21, text: 'Microfiche', command: 'SOQ *MF' },
      TO_MAINTENANCE,
    ],
  },
  '*CS': {
    name: 'SOQCS',
    title: 'SOQ COLD Storage Menu',
    items: [
      ...allAndChosen(1, 'Pass to COLD storage', 'SAVOUTQ TYPE(*CS)', 'SPLF'),
      ...convert(3),
      ...remove(5),
      ...duplicate(7),
      ...move(9),
      { option: 11, text: 'COLD storage history', command: 'WRKSOQRUN *CS' },
      TO_MAINTENANCE,
    ],
  },
  '*MF': {
    name: 'SOQMF',
    title: 'SOQ Microfiche Menu',
    items: [
      ...allAndChosen(1, 'Prepare for microfiche', 'SAVOUTQ TYPE(*MF)', 'SPLF'),
      ...convert(3),
      ...remove(5),
      ...duplicate(7),
      ...move(9),
      { option: 11, text: 'Microfiche history', command: 'WRKSOQRUN *MF' },
      TO_MAINTENANCE,
    ],
  },
  '*SYS': {
    name: 'SOQSYS',
    title: 'SOQ System Maintenance Menu',
    items: [
      { option: 1, text: 'Change system defaults', command: 'WRKSYSVAL QSOQ*' },
      { option: 2, text: 'Maintain microfiche masters', command: 'WRKFICHE' },
      { option: 3, text: 'Work with volumes', command: 'WRKVOL' },
      { option: 4, text: 'Work with the history of saves', command: 'WRKSOQH' },
      { option: 5, text: 'Work with runs and their reports', command: 'WRKSOQRUN' },
      { option: 6, text: 'Display a report', command: '?DSPSOQRPT' },
      { option: 7, text: 'Display a save index', command: '?DSPSOQNDX' },
      { option: 8, text: 'Restore a save that is not in the history', command: '?RSTOUTQ USEOLHF(*NO)' },
      { option: 9, text: 'Purge the history', command: '?PURGESOQOH' },
      { option: 11, text: 'Save one spool file', command: '?SAVSPLF' },
      { option: 12, text: 'Convert one spool file', command: '?CVTSPLF' },
      { option: 13, text: 'Delete one spool file', command: '?DELSPLF' },
      { option: 14, text: 'Duplicate one spool file', command: '?DUPSPLF' },
      { option: 15, text: 'Move one spool file', command: '?MOVSPLF' },
    ],
  },
} satisfies Record<string, Menu>;
