import { spawn } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { isAbsolute } from 'node:path';
import { definition } from '../cl/definitions/definition.js';
import { Definitions } from '../cl/definitions/definitions.js';
import { description, param } from '../cl/param.js';
import * as type from '../cl/types.js';
import { cancelled, reasonOf } from '../core/explain.js';
import { Failure } from '../core/messages.js';
import type { Site } from '../core/site.js';
import { requireLocalAdministrator } from '../security/local-administrator.js';
import { refuseWhileNamed } from '../security/ownership.js';

const MOST_OUTPUT = 16 * 1024 * 1024;

export const exitPrograms = definition({
  type: '*EXITPGM',
  noun: 'exit program',
  help: 'An exit program is a program on this machine that Greenbar may call. It runs without a shell, and gets JSON on its standard input.',
  keyword: 'PGM',
  suffix: 'EXITPGM',
  commandNames: { create: 'ADDEXITPGM', delete: 'RMVEXITPGM', copy: null },
  attributes: {
    PATH: param(type.path, {
      prompt: 'Path on this machine',
      help: 'The absolute path of the program. It is not under ifs/.',
      required: true,
    }),
    ARGS: param(type.listOf(type.text(1024, { keepsCase: true }), 20, '*NONE'), {
      prompt: 'Arguments',
      help: 'Passed to the program as they are.',
      default: '*NONE',
    }),
    TIMEOUT: param(type.integer(1, 86_400), {
      prompt: 'Time limit in seconds',
      help: 'After this long it is killed, and counts as failed.',
      default: '60',
    }),
    TEXT: description,
  },
  listed: { PATH: 30, TEXT: 26 },

  authorize(action, session) {
    if (action !== 'display') requireLocalAdministrator(session, `${action} an exit program`);
  },

  deleting: (program, site) => refuseWhileNamed(site, '*EXITPGM', program),

  check({ attributes: { PATH } }) {
    try {
      if (!isAbsolute(PATH)) throw new Error('its path does not start with /');
      accessSync(PATH, constants.X_OK);
    } catch (error) {
      throw new Failure('GBR0510', `${PATH} cannot be run: ${reasonOf(error)}.`, {
        cause: 'An exit program must exist, and be executable by the user that Greenbar runs as.',
        remedy: 'Correct the path or the permissions.',
        keyword: 'PATH',
      });
    }
  },
});

/** The type of a parameter that names an exit program. */
export const exitProgramName = type.name({ of: exitPrograms.type });

function failed(name: string, what: string, said: string): Failure {
  return new Failure('GBR0511', `Exit program ${name} ${what}.`, {
    cause: said.trim() ? `It said: ${said.trim().split('\n').join(' ')}` : 'It gave no reason.',
    remedy: `Run it by hand to see why. DSPEXITPGM ${name} shows its path and time limit.`,
  });
}

/** Runs a registered program with `input` as JSON, and returns its standard output. Any status but 0 is a Failure. */
export function runExitProgram(
  site: Site,
  name: string,
  input: unknown,
  signal: AbortSignal = site.stopping,
): Promise<string> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const { PATH, ARGS, TIMEOUT } = site.use(Definitions).require(exitPrograms, name).attributes;
    // It leads a process group of its own, so that a kill takes its children too.
    const child = spawn(PATH, ARGS, { detached: true });
    const output: Buffer[] = [];
    let size = 0;
    let said = '';
    const stop = (failure: Failure): void => {
      reject(failure);
      for (const stream of [child.stdout, child.stderr]) stream.destroy();
      try {
        if (child.pid) process.kill(-child.pid, 'SIGKILL');
      } catch {
        // It has ended already.
      }
    };
    const onAbort = (): void => stop(cancelled());
    const cancelTimer = site.clock.after(TIMEOUT * 1000, () =>
      stop(failed(name, `did not end within ${TIMEOUT} seconds`, said)),
    );
    signal.addEventListener('abort', onAbort);
    child.stdout.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size > MOST_OUTPUT) stop(failed(name, 'wrote too much', said));
      else output.push(chunk);
    });
    child.stderr.on('data', (chunk: Buffer) => {
      said = (said + chunk.toString()).slice(-500);
    });
    child.on('error', (error) => reject(failed(name, `could not be started: ${reasonOf(error)}`, '')));
    child.on('close', (status, killedBy) => {
      cancelTimer();
      signal.removeEventListener('abort', onAbort);
      if (status === 0) resolve(Buffer.concat(output).toString());
      else reject(failed(name, killedBy ? `was ended by ${killedBy}` : `ended with status ${status}`, said));
    });
    child.stdin.on('error', () => {}).end(`${JSON.stringify(input)}\n`);
  });
}
