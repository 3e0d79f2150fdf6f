import { quote } from '../../engine/cl/syntax.js';
import { linkList } from '../../engine/files/commands.js';
import { listScreen, type Screen } from '../screen.js';

export const linksScreen: Screen = listScreen(linkList, {
  views: [
    ['name', 'type', 'owner', 'public', 'size'],
    ['changed', 'name'],
  ],
  whenWide: ['changed'],
  options: {
    4: { label: 'Remove', command: ({ path }) => `RMVLNK OBJLNK(${quote(path)})` },
    5: { label: 'Open folder', command: ({ path }) => `WRKLNK OBJ(${quote(path)})` },
    7: { label: 'Rename', command: ({ path, name }) => `RNM OBJ(${quote(path)}) NEWOBJ(${quote(name)})`, prompt: true },
    9: {
      label: 'Change authority',
      command: ({ path, publicAuthority }) => `CHGAUT OBJ(${quote(path)}) DTAAUT(${publicAuthority})`,
      prompt: true,
    },
    10: {
      label: 'Change owner',
      command: ({ path, owner }) => `CHGOWN OBJ(${quote(path)}) NEWOWN(${owner})`,
      prompt: true,
    },
  },
  keys: [
    {
      key: 'F6',
      label: 'Create folder',
      command: ({ options: { about } }) => `?CRTDIR DIR(${quote(`${about?.DIR ?? ''}/`.replace('//', '/'))})`,
    },
  ],
});
