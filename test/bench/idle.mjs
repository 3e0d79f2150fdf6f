// What a server costs whose writers have nothing to print.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { cpuSeconds, measureProgram, pagesWanted, printRatio, scratchFolder, startServer } from './support.mjs';

const SETTLING = 2;
const WATCHED = 10;
const writers = pagesWanted(500);
const folder = scratchFolder();
const [script, directory] = [join(folder, 'printers.cl'), join(folder, 'data')];
const start = (_, index) => `CRTDEVPRT P${index} URI('file:/printed') PDL(*PDF)\nSTRPRTWTR P${index}\n`;
writeFileSync(script, Array.from({ length: writers }, start).join(''));
measureProgram(['--data', directory, 'run', script]);

const server = await startServer(directory);
assert.ok(server.cl('WRKWTR').length >= writers);
await sleep(SETTLING * 1000);
const before = cpuSeconds(server.pid);
await sleep(WATCHED * 1000);
const used = cpuSeconds(server.pid) - before;
await server.stop();
printRatio(`Processor time of ${writers} idle writers`, used, WATCHED, 's', { peer: 'time passed', atMost: 0.01 });
