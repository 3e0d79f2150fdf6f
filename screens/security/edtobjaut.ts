import { type AuthorityRow, editedAuthorityList } from '../../engine/security/objects/authority-list.js';
import { listScreen, type Screen } from '../screen.js';

const entry = ({ object, type, user }: AuthorityRow): string => `OBJ(${object}) OBJTYPE(${type}) USER(${user})`;

export const objectAuthorityScreen: Screen = listScreen(editedAuthorityList, {
  options: {
    2: { label: 'Change', command: (row) => `GRTOBJAUT ${entry(row)} REPLACE(*YES)`, prompt: true },
    3: { label: 'Exclude', command: (row) => `GRTOBJAUT ${entry(row)} AUT(*EXCLUDE)` },
    4: {
      label: 'Remove',
      command: (row) => `RVKOBJAUT ${entry(row)} AUT(${row.authority === '*EXCLUDE' ? '*EXCLUDE' : '*ALL'})`,
    },
  },
  keys: [
    {
      key: 'F6',
      label: 'Add new users',
      command: ({ options: { about } }) => `?GRTOBJAUT OBJ(${about?.object}) OBJTYPE(${about?.type})`,
    },
  ],
});
