import type { SetRow } from '../../engine/archive/sets/set-commands.js';
import { BACKUP } from '../../engine/backup/details.js';
import { counted, type Message } from '../../engine/core/messages.js';
import type { WayInRow } from '../../engine/intake/wrklsn.js';
import type { HealthNote } from '../../engine/spool/desk/health.js';
import { connectTo, perform } from '../attach/client.js';
import { type Finding, fault, ok, warning } from './finding.js';

const DAY = 86_400_000;
const OLDEST_BACKUP_DAYS = 7;

type Ask = <Row>(source: string) => Promise<{ rows: Row[]; escape?: Message }>;

function asking(directory: string): Ask {
  return async (source) => {
    let json = '';
    const out = async (text: string): Promise<void> => {
      json += text;
    };
    await perform(directory, { kind: 'command', source, json: true }, { out, err() {} });
    const { ok: isDone, messages, rows } = JSON.parse(json);
    return { rows, escape: isDone ? undefined : messages[0] };
  };
}

function faultOf({ text, cause, remedy }: Message): Finding {
  return fault(text, [cause, remedy].filter(Boolean).join(' '));
}

async function checkHealth(ask: Ask): Promise<Finding[]> {
  const { rows, escape: refusal } = await ask<HealthNote>('DSPHEALTH');
  if (refusal) return [faultOf(refusal)];
  const troubles = rows.filter(({ level }) => level !== 'fine');
  if (troubles.length === 0) return [ok(`Nothing needs an operator: ${rows.map(({ text }) => text).join(', ')}.`)];
  return troubles.map(({ level, text, command }) =>
    (level === 'alert' ? fault : warning)(`${text}.`, `${command} shows more.`),
  );
}

async function checkSignOn(ask: Ask): Promise<Finding[]> {
  const { rows } = await ask<{ PASSWORD: string; SSHKEY: string[]; STATUS: string }>('WRKUSRPRF');
  const able = rows.filter(
    ({ PASSWORD, SSHKEY, STATUS }) => STATUS === '*ENABLED' && (PASSWORD !== '*NONE' || SSHKEY.length),
  );
  if (able.length > 0) return [ok(`${counted(able.length, 'user')} can sign on over SSH.`)];
  return [
    warning('No one can sign on over SSH.', 'Give a profile a PASSWORD or an SSHKEY, with CRTUSRPRF or CHGUSRPRF.'),
  ];
}

async function checkWaysIn(ask: Ask): Promise<Finding[]> {
  const { rows } = await ask<WayInRow>('WRKLSN');
  const isLocal = (host: string): boolean => /^(127\.|::1$|localhost$)/.test(host);
  return rows
    .filter(({ name, port, host, allow }) => name !== 'SSH' && port !== null && !isLocal(host) && allow.length === 0)
    .map(({ name, type, port }) =>
      warning(
        `${name} on port ${port} takes connections from any address.`,
        `Name the machines that may connect: ${type === '*LSN' ? 'CHGLSN' : 'CHGRAWPORT'} ${name} ALLOW(…).`,
      ),
    );
}

async function checkVolumes(ask: Ask): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const { name } of (await ask<{ name: string }>('WRKVOL')).rows) {
    const { escape: refusal } = await ask(`CHKVOL ${name}`);
    findings.push(refusal ? faultOf(refusal) : ok(`Volume ${name} can be written and read.`));
  }
  return findings;
}

async function checkBackups(ask: Ask): Promise<Finding[]> {
  const { rows } = await ask<SetRow>('WRKSAVSET');
  const latest = rows.find(({ purpose, volume }) => purpose === BACKUP && volume !== '*STMF');
  const remedy = 'Create a volume with CRTVOL, and schedule a backup to it with WRKCTLGBRM.';
  if (!latest) return [warning('There is no backup on any volume.', remedy)];
  const days = Math.floor((Date.now() - Date.parse(latest.createdAt)) / DAY);
  const text = `The latest backup is ${days < 1 ? 'less than a day' : counted(days, 'day')} old.`;
  return [
    days > OLDEST_BACKUP_DAYS ? warning(text, 'WRKCTLGBRM shows when backups run, and how they ended.') : ok(text),
  ];
}

/** It asks through commands, so it works alike with an engine that is running and with none. */
export async function checkSite(directory: string): Promise<Finding[]> {
  const isRunning = (await connectTo(directory))?.destroy() !== undefined;
  const findings = [
    isRunning
      ? ok('The engine is running.')
      : warning(
          'The engine is not running, so nothing arrives or prints.',
          'Start the service, or run greenbar serve.',
        ),
  ];
  const ask = asking(directory);
  for (const check of [checkHealth, checkSignOn, checkWaysIn, checkVolumes, checkBackups]) {
    findings.push(...(await check(ask)));
  }
  return findings;
}
