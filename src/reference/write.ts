// `npm run docs`. A test fails when the page in the repository is not what this writes.
import { writeFileSync } from 'node:fs';
import { commandsPage } from './commands-page.js';

writeFileSync('docs/commands.md', commandsPage());
