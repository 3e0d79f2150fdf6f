import type { Menu } from '../screens/panels/menu-panel.js';

export const PDF: Menu = {
  name: 'PDF',
  title: 'PDF and HTML',
  items: [
    { option: 1, text: 'Convert a spooled file to PDF, HTML or text', command: '?SPLETOPDF' },
    { option: 2, text: 'Manage option specifications', command: 'WRKPDFSPC' },
    { option: 3, text: 'Create an option specification', command: '?CRTPDFSPC' },
    { option: 10, text: 'Name the font for Chinese, Japanese and Korean', command: 'WRKSYSVAL QCJKFONT' },
  ],
};
