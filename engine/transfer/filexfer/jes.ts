// Jobs on the host: their JCL, and submitting them through the FTP server's interface to JES.
import type { Context } from '../../cl/command.js';
import { EBCDIC_US, encode, isEbcdic } from '../../core/ccsid/ccsid.js';
import { backOff } from '../../core/clock.js';
import { Failure, information } from '../../core/messages.js';
import type { FtpConnection } from '../ftp.js';
import { isMvsName } from '../mvs-names.js';
import type { DataSets } from './data-sets.js';
import { badLine, encodedLine, linesOf, type TextFile, withoutTrailingBlanks } from './text.js';

const CARD = 80;
const MOST_CARDS = 50_000;
const NEW_LINE = Buffer.of(0x15);
const JOB_STATEMENT = /^\/\/[^\s*]\S* +JOB( |$)/;
const LONGEST_PAUSE = 10_000;

export interface Jcl {
  /** What messages call it. */
  name: string;
  cards: Buffer[];
  hasJobStatement: boolean;
}

/** In CCSID 37, $, # and @ have the bytes that JCL wants in every country. */
export function ownJcl(name: string, statements: readonly string[]): Jcl {
  return { name, cards: statements.map((text) => encode(text, EBCDIC_US)), hasJobStatement: false };
}

/** A user's JCL, which goes as it is written: nothing is substituted into it. */
export async function readJcl(file: TextFile, ccsid: number, context: Context): Promise<Jcl> {
  const jcl: Jcl = { name: file.path, cards: [], hasJobStatement: false };
  for await (const lines of linesOf(file, context)) {
    for (const line of lines) {
      const { number } = line;
      const text = withoutTrailingBlanks(line.text);
      const isFirst = jcl.cards.length === 0;
      const refuse = (fault: string, remedy: string): Failure => badLine(file.path, number, fault, remedy);
      if (isFirst && !text) continue;
      if (isFirst && !text.startsWith('//')) throw refuse('is not JCL', 'The first statement must start with //.');
      if (/[\t\f]/.test(text)) throw refuse('has a tab or a form feed', 'JCL goes by columns, so use blanks.');
      if (number > MOST_CARDS) throw refuse(`is past the ${MOST_CARDS} of a job`, 'Send the data as a data set.');
      if (JOB_STATEMENT.test(text)) {
        if (!isFirst) throw refuse('starts another job', 'A file holds one job, with its JOB statement first.');
        jcl.hasJobStatement = true;
      }
      const card = encodedLine({ number, text }, file.path, isEbcdic(ccsid) ? ccsid : EBCDIC_US);
      if (card.length > CARD) throw refuse(`has ${card.length} columns`, `A card has ${CARD}. Continue the statement.`);
      jcl.cards.push(card);
    }
  }
  // Empty lines after the last statement would be read as data.
  while (jcl.cards.at(-1)?.length === 0) jcl.cards.pop();
  if (jcl.cards.length === 0) throw badLine(file.path, 1, 'is not JCL', 'The file is empty.');
  return jcl;
}

function jobStatement({ user, host: { attributes } }: FtpConnection): Buffer[] {
  const { JOBACCT, JOBCLASS, MSGCLASS } = attributes;
  const name = `${user.toUpperCase().slice(0, 7)}X`;
  return ownJcl('', [
    `//${isMvsName(name) ? name : 'GREENBAR'} JOB ${JOBACCT === '*NONE' ? '' : `(${JOBACCT})`},GREENBAR,`,
    `// CLASS=${JOBCLASS},MSGCLASS=${MSGCLASS}`,
  ]).cards;
}

export function requireJes({ isZos, connection }: DataSets): void {
  if (isZos) return;
  throw new Failure('GBR4010', `${connection.host.name} cannot run jobs.`, {
    cause: 'XVSAM, PREJCL and POSTJCL need JES, and this FTP server does not say that it runs on z/OS.',
    remedy: "Use the mainframe's own FTP server.",
  });
}

export interface JobLimits {
  seconds: number;
  highestCode: number;
  /** What has happened to the data if the job fails, as a sentence. */
  consequence: string;
}

/** Nothing, if the job has not ended in time. Otherwise what the listing says of its end. */
async function endOf(
  id: string,
  { connection }: DataSets,
  seconds: number,
  context: Context,
): Promise<string | undefined> {
  const { site, signal } = context;
  const deadline = site.clock.elapsed() + seconds * 1000;
  for (let looks = 1; ; looks++) {
    const line = (await connection.list('LIST', id)).find((each) => each.split(/\s+/)[1] === id);
    const ending = /^\S+\s+\S+\s+(?:\S+\s+)?OUTPUT\b(.*)/.exec(line ?? '')?.[1];
    if (ending !== undefined || site.clock.elapsed() >= deadline) return ending;
    await site.clock.sleep(backOff(looks, LONGEST_PAUSE), signal);
    signal.throwIfAborted();
  }
}

export const JOB_NOT_ENDED = 'GBR4012';

/** Submits a job, waits for its end, and fails unless that was good. Its output stays on the host. */
export async function runJob(jcl: Jcl, dataSets: DataSets, limits: JobLimits, context: Context): Promise<void> {
  const { connection } = dataSets;
  const cards = [...(jcl.hasJobStatement ? [] : jobStatement(connection)), ...jcl.cards];
  const deck = Buffer.concat(cards.flatMap((card) => [card, NEW_LINE]));
  await dataSets.set(['FILETYPE=JES', 'JESJOBNAME=*', 'JESSTATUS=ALL', `JESLRECL=${CARD}`, 'JESRECFM=F']);
  await dataSets.carry('cards');
  const reply = await connection.upload([deck], 'GREENBAR', `submit ${jcl.name}`);
  const id = /known to JES as (J[A-Z0-9]\w{0,6})\b/.exec(reply)?.[1];
  const failure = (messageId: string, text: string, remedy: string): Failure =>
    new Failure(messageId, text, { cause: limits.consequence, remedy });
  if (!id) throw failure('GBR4011', `JES did not take ${jcl.name} as a job.`, 'Check its JOB statement.');

  const job = `Job ${id} (${jcl.name})`;
  context.progress(`Waiting for job ${id}`);
  await dataSets.carry('listings');
  const ending = await endOf(id, dataSets, limits.seconds, context);
  await dataSets.set(['FILETYPE=SEQ']);
  if (ending === undefined) {
    const remedy = 'It may still run: look at it on the host. Give a longer JOBWAIT, and a held MSGCLASS.';
    throw failure(JOB_NOT_ENDED, `${job} was not seen to end within ${limits.seconds} seconds.`, remedy);
  }
  const code = /\bRC=(\d+)/.exec(ending)?.[1];
  const how = code ? `return code ${Number(code)}` : (/ABEND\S*|JCL error/i.exec(ending)?.[0] ?? 'no return code');
  if (!code || Number(code) > limits.highestCode)
    throw failure('GBR4013', `${job} ended with ${how}.`, `Read the output of ${id} on the host.`);
  context.say(information('GBR4014', `${job} ended with ${how}.`));
}
