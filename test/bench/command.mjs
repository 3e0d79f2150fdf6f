// A script's command against a running server, whole process, beside a Node that does nothing.
import { execFileSync } from 'node:child_process';
import { median, medianTime, PROGRAM, printRatio, scratchFolder, startServer } from './support.mjs';

const directory = scratchFolder();
const server = await startServer(directory);
const timeOf = (...args) => medianTime(() => execFileSync(process.execPath, args), 1);
const [commands, nothings] = [[], []];
for (let round = 0; round < 21; round++) {
  commands.push(await timeOf(PROGRAM, '--data', directory, 'cl', 'WRKOUTQ'));
  nothings.push(await timeOf('-e', '0'));
}
await server.stop();
printRatio('greenbar cl against a running server', median(commands), median(nothings), 'ms', {
  peer: 'node -e 0',
  atMost: 3,
});
