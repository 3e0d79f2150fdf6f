import type { Menu } from '../screens/panels/menu-panel.js';

export const VOLUMES: Menu = {
  name: 'VOLUMES',
  title: 'Volumes and Save Sets',
  items: [
    { option: 1, text: 'Work with volumes', command: 'WRKVOL' },
    { option: 2, text: 'Create a volume: folder, SFTP or S3', command: '?CRTVOL' },
    { option: 3, text: 'Check that a volume works', command: '?CHKVOL' },
    { option: 4, text: 'Label a new medium', command: '?INZVOL' },
    { option: 10, text: 'Work with save sets', command: 'WRKSAVSET' },
    { option: 11, text: 'Rebuild the catalog from a volume', command: '?RBLDCAT' },
  ],
};
