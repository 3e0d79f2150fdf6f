import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { ROOT, temporaryFolder } from './files.js';

export const PROGRAM = join(ROOT, 'dist/src/main.js');

/** Runs any program to its end. */
export async function run(command, args, { input = '', env = {}, cwd = undefined } = {}) {
  const child = spawn(command, args, { env: { ...process.env, ...env }, cwd });
  const [out, err] = [[], []];
  child.stdout.on('data', (chunk) => out.push(chunk));
  child.stderr.on('data', (chunk) => err.push(chunk));
  child.stdin.on('error', () => {}).end(input);
  const [status] = await once(child, 'close');
  const bytes = Buffer.concat(out);
  return { status, bytes, stdout: bytes.toString(), stderr: Buffer.concat(err).toString() };
}

export const greenbar = (args, options = {}) => run(process.execPath, [PROGRAM, ...args], options);

/** The built program, on one data directory. */
export function programOn(directory = temporaryFolder()) {
  const inDirectory = (args, options = {}) => greenbar(['--data', directory, ...args], options);
  const succeeded = async (args, options = {}) => {
    const result = await inDirectory([...args, '--json'], options);
    expect(result.status, result.stderr).toBe(0);
    return JSON.parse(result.stdout).rows;
  };
  return {
    directory,
    greenbar: inDirectory,
    /** The rows of a command that must succeed. */
    cl: (source, ...flags) => succeeded(['cl', source, ...flags]),
    submit: async (input, ...flags) => (await succeeded(['submit', '-', ...flags], { input }))[0],
    serve: (...flags) => serve(directory, flags),
  };
}

/** Starts `greenbar serve` on free loopback ports, and resolves when it is ready. */
async function serve(directory, flags) {
  const child = spawn(process.execPath, [
    PROGRAM,
    'serve',
    '--data',
    directory,
    '--ssh',
    '0',
    '--lpd',
    '0',
    '--ipp',
    '0',
    ...flags,
  ]);
  const exited = once(child, 'close');
  const server = {
    pid: child.pid,
    stdout: '',
    stderr: '',
    ports: {},
    async stop(signal = 'SIGTERM') {
      child.kill(signal);
      return (await exited)[0];
    },
  };
  onTestFinished(() => server.stop('SIGKILL').then(() => {}));
  child.stderr.on('data', (chunk) => {
    server.stderr += chunk;
  });
  await new Promise((resolve, reject) => {
    child.stdout.on('data', (chunk) => {
      server.stdout += chunk;
      if (server.stdout.includes('\n')) resolve(undefined);
    });
    exited.then(() => reject(new Error(`serve ended: ${server.stderr}`)));
  });
  for (const [, name, port] of server.stdout.matchAll(/(\w+)=(\d+)/g)) server.ports[name] = Number(port);
  return server;
}
