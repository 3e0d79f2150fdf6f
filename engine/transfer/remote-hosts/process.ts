// One run of a link task's program. It leads a process group, so that a signal reaches its children too.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { Readable } from 'node:stream';
import type { Cancel, Clock } from '../../core/clock.js';
import { reasonOf } from '../../core/explain.js';

const LONGEST_LINE = 1000;
/** After the kill, only a process that has left the group can still hold the pipes. */
const LAST_WAIT = 2000;

/** A process id alone may have been given to another program since. */
export interface ProcessMark {
  pid: number;
  birth: string;
}

function birthOf(pid: number): string | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const startTime = stat.slice(stat.lastIndexOf(')') + 2).split(' ')[19];
    return `${readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim()} ${startTime}`;
  } catch {
    return undefined;
  }
}

function signalGroup(pid: number | undefined, signal: NodeJS.Signals): void {
  try {
    if (pid) process.kill(-pid, signal);
  } catch {
    // All of it has ended already.
  }
}

/** For a program that outlived an engine that was killed. */
export function killIfAlive({ pid, birth }: ProcessMark): void {
  if (birthOf(pid) === birth) signalGroup(pid, 'SIGKILL');
}

function readLines(stream: Readable, take: (line: string) => void): void {
  let rest = '';
  stream.setEncoding('utf8').on('data', (text: string) => {
    const lines = (rest + text).split('\n');
    rest = (lines.pop() ?? '').slice(0, LONGEST_LINE);
    for (const line of lines) take(line.slice(0, LONGEST_LINE).trimEnd());
  });
  stream.on('end', () => rest && take(rest));
}

export interface Launch {
  path: string;
  args: readonly string[];
  input: unknown;
  /** Asks it to end. */
  signal: AbortSignal;
  /** Milliseconds from then until it is killed. */
  grace: number;
  clock: Clock;
  started(mark: ProcessMark): void;
  wrote(line: string, isError: boolean): void;
}

export interface Ending {
  isNormal: boolean;
  /** Completes "The program …". */
  how: string;
}

/** Resolves when the program and its children have gone. */
export function runProcess({ path, args, input, signal, grace, clock, started, wrote }: Launch): Promise<Ending> {
  return new Promise((resolve) => {
    const child = spawn(path, args, { detached: true });
    const timers: Cancel[] = [];
    let fault: string | undefined;
    const kill = (): void => {
      signalGroup(child.pid, 'SIGKILL');
      const letGo = (): void => {
        for (const stream of [child.stdout, child.stderr]) stream.destroy();
      };
      timers.push(clock.after(LAST_WAIT, letGo));
    };
    const askToEnd = (): void => {
      signalGroup(child.pid, 'SIGTERM');
      timers.push(clock.after(grace, kill));
    };
    signal.addEventListener('abort', askToEnd);
    child.on('error', (error) => {
      fault = `could not be started: ${reasonOf(error)}`;
    });
    // Children that it leaves would run beside the next start. When it is asked to end, they get their time too.
    child.on('exit', () => signal.aborted || kill());
    child.on('close', (status, killedBy) => {
      signalGroup(child.pid, 'SIGKILL');
      for (const cancel of timers) cancel();
      signal.removeEventListener('abort', askToEnd);
      const how = fault ?? (killedBy ? `was ended by ${killedBy}` : `ended with status ${status}`);
      resolve({ isNormal: status === 0, how });
    });
    readLines(child.stdout, (line) => wrote(line, false));
    readLines(child.stderr, (line) => wrote(line, true));
    child.stdin.on('error', () => {}).end(`${JSON.stringify(input)}\n`);
    if (child.pid) started({ pid: child.pid, birth: birthOf(child.pid) ?? '' });
  });
}
