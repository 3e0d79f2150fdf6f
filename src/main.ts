#!/usr/bin/env node
import { runProgram } from './cli/program.js';

// A reader such as `head` may close the pipe when it has seen enough.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

process.exitCode = await runProgram(process.argv);
