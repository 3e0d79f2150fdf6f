// The writers' part of WHYSPLF, and of the lines above the main menu.

import { Definitions } from '../cl/definitions/definitions.js';
import { quote } from '../cl/syntax.js';
import { counted } from '../core/messages.js';
import { formatQualified } from '../core/names.js';
import type { Site } from '../core/site.js';
import { MessageQueues } from '../jobs/message-queues.js';
import type { Cause } from '../spool/desk/diagnosis.js';
import type { HealthCheck, HealthNote } from '../spool/desk/health.js';
import { Spool } from '../spool/spool.js';
import type { SpooledFile } from '../spool/spooled-file.js';
import { takesFormType } from './next-file.js';
import { UNCERTAIN } from './operator-messages.js';
import { printers, queueOfPrinter } from './printers.js';
import { LOAD_FORMS } from './printing/questions.js';
import { type WriterRecord, WriterStore } from './writer-store.js';
import { Writers } from './writers.js';

function noWriter(site: Site, { queue }: SpooledFile): Cause[] {
  const isOwnQueue = formatQualified(queue) === formatQualified(queueOfPrinter(queue.name));
  const cause = `No writer is started for ${queue.name}.`;
  const special = site.use(Writers).starterOf(queue);
  if (special) return [{ stage: 'writer', cause, fix: special }];
  if (!isOwnQueue || !site.use(Definitions).find(printers, queue.name)) {
    const details = `To print the whole queue, run STRPRTWTR DEV(name) OUTQ(${formatQualified(queue)}).`;
    return [
      {
        stage: 'writer',
        cause: `The queue ${queue.name} has no printer.`,
        fix: null,
        advice: 'Move it to a printer.',
        details,
      },
    ];
  }
  const busy = site.use(WriterStore).onDevice(queue.name);
  if (!busy) return [{ stage: 'writer', cause, fix: `STRPRTWTR DEV(${queue.name})` }];
  const fix = `CHGWTR WTR(${busy.name}) OUTQ(*DEV) OPTION(*FILEEND)`;
  return [{ stage: 'writer', cause: `The printer is serving ${busy.queue.name}.`, fix }];
}

function inquiry(site: Site, writer: WriterRecord): Cause[] {
  const message = writer.question && site.use(MessageQueues).find(writer.question.key);
  if (!message || writer.fileId === null) return [];
  const details = `${message.text} ${message.remedy}`;
  if (message.id !== LOAD_FORMS) {
    const goOn = Object.entries(writer.question?.replies ?? {}).find(([, sequel]) => sequel === 'proceed')?.[0];
    const fix = goOn
      ? `SNDRPY MSGKEY(${message.key}) RPY(${goOn})`
      : `DSPMSG MSGQ(${message.queue}) ABOUT(${quote(message.about ?? '')})`;
    return [{ stage: 'forms', cause: `Writer ${writer.name} asks: ${message.text}`, fix, details }];
  }
  const loaded = site.use(WriterStore).loadedForm(writer.device ?? '');
  const cause = `The printer has ${loaded} loaded, not ${site.use(Spool).require(writer.fileId).formType}.`;
  return [
    { stage: 'forms', cause, fix: `SNDRPY MSGKEY(${message.key}) RPY(G)`, details: `Load the forms first. ${details}` },
  ];
}

/** The inquiry that is still to come, when the writer reaches the file. */
function formsToLoad(site: Site, writer: WriterRecord, { formType }: SpooledFile): Cause[] {
  if (writer.device === null || writer.question || !takesFormType(writer, formType)) return [];
  const { URI } = site.use(Definitions).require(printers, writer.device).attributes;
  // A folder has no forms, and never asks for any.
  if (/^file:/i.test(URI)) return [];
  const loaded = site.use(WriterStore).loadedForm(writer.device);
  if (loaded === formType || !['*INQMSG', '*MSG'].includes(writer.formMessages)) return [];
  const cause = `The printer has ${loaded} loaded, not ${formType}.`;
  return [{ stage: 'forms', cause, fix: null, advice: 'Load it when the writer asks.' }];
}

/** No writer has such a file: it waits for someone to look at the printer. */
function doubt(site: Site, { id, status }: SpooledFile): Cause[] {
  const message = status === 'MSGW' ? site.use(MessageQueues).latestAbout(`file:${id}`) : undefined;
  if (message?.id !== UNCERTAIN || message.reply !== null) return [];
  const fix = `SNDRPY MSGKEY(${message.key}) RPY(R)`;
  const cause = 'It may have printed in part: look at the printer before it goes on.';
  return [{ stage: 'file', cause, fix, details: `${message.cause} ${message.remedy}` }];
}

function obstaclesAt(site: Site, writer: WriterRecord, file: SpooledFile): Cause[] {
  const { name } = writer;
  const writers = site.use(Writers);
  const causes = [...inquiry(site, writer), ...(writer.fileId === file.id ? [] : formsToLoad(site, writer, file))];
  const [fault, trouble] = [writers.attemptOf(name)?.fault, writers.troubleOf(name)];
  if (!site.isServing)
    causes.push({ stage: 'writer', cause: 'Greenbar is not running.', fix: null, advice: 'Run greenbar serve.' });
  if (writer.heldBy)
    causes.push({
      stage: 'writer',
      cause: `Writer ${name} is held (by ${writer.heldBy}).`,
      fix: `RLSWTR WTR(${name})`,
    });
  if (writer.isEnding && writer.fileId !== file.id)
    causes.push({
      stage: 'writer',
      cause: `Writer ${name} is ending.`,
      fix: null,
      advice: 'Start it again after that.',
    });
  if (!takesFormType(writer, file.formType)) {
    const form = file.formType === '*STD' ? '*STD' : quote(file.formType);
    const fix = `CHGWTR WTR(${name}) FORMTYPE(${form})`;
    causes.push({ stage: 'forms', cause: `Writer ${name} prints only ${writer.formType}, not ${file.formType}.`, fix });
  }
  if (fault)
    causes.push({
      stage: 'printer',
      cause: `The printer reports: ${fault}.`,
      fix: null,
      advice: 'See to it; printing resumes.',
    });
  if (trouble) {
    const cause = `Writer ${name} cannot get through.`;
    causes.push({ stage: 'printer', cause, fix: null, advice: 'Check it; the writer retries.', details: trouble });
  }
  return causes;
}

export function writerCauses(site: Site, file: SpooledFile): Cause[] {
  return [...doubt(site, file), ...obstaclesFor(site, file)];
}

function obstaclesFor(site: Site, file: SpooledFile): Cause[] {
  const store = site.use(WriterStore);
  const holder = store.holding(file.id);
  const writers = holder ? [holder] : store.onQueue(file.queue);
  if (writers.length === 0) return noWriter(site, file);
  const obstacles = writers.map((writer) => obstaclesAt(site, writer, file));
  // One writer that is free to print it is enough.
  return obstacles.some((causes) => causes.length === 0) ? [] : obstacles.flat();
}

export function writersHealth(site: Site): HealthCheck {
  const notes = (): HealthNote[] => {
    const writers = site.use(Writers);
    const records = site.use(WriterStore).all();
    const devices = new Set(records.map(({ device }) => device));
    const stuck = records.filter(({ name }) => writers.troubleOf(name) || writers.attemptOf(name)?.fault).length;
    const stopped =
      records.filter(({ heldBy }) => heldBy).length +
      site
        .use(Definitions)
        .list(printers)
        .filter(({ name }) => !devices.has(name)).length;
    const found: HealthNote[] = [];
    if (stuck > 0) found.push({ text: `${counted(stuck, 'writer')} stuck`, level: 'alert', command: 'WRKWTR *ALL' });
    if (stopped > 0) found.push({ text: `${counted(stopped, 'writer')} stopped`, level: 'caution', command: 'WRKWTR' });
    return found;
  };
  return { notes, changes: [site.use(WriterStore).changed] };
}
