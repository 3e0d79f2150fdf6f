import { explain } from '../../engine/core/explain.js';
import { counted } from '../../engine/core/messages.js';
import { printable, printableJson } from '../../engine/core/text.js';
import { standardOutput } from '../output.js';
import { type Finding, fault } from './finding.js';
import { checkDirectory, checkRuntime } from './machine.js';
import { checkSite } from './site.js';

async function examine(directory: string): Promise<Finding[]> {
  const runtime = await checkRuntime();
  const { canOpen, findings } = checkDirectory(directory);
  if (runtime.level === 'fault' || !canOpen) return [runtime, ...findings];
  const ofSite = await checkSite(directory).catch((error: unknown) => {
    const { text, cause, remedy } = explain(error);
    return [fault(text, `${cause} ${remedy}`)];
  });
  return [runtime, ...findings, ...ofSite];
}

function reportOf(findings: readonly Finding[]): string {
  const count = (wanted: Finding['level']): string =>
    counted(findings.filter(({ level }) => level === wanted).length, wanted);
  const lines = findings.flatMap(({ level, text, remedy }) => [
    level.padEnd(9) + printable(text),
    ...(remedy ? [' '.repeat(9) + printable(remedy)] : []),
  ]);
  return `${lines.join('\n')}\n\n${count('fault')}, ${count('warning')}. RCTSPORQ verifies the stored data.\n`;
}

/** `greenbar doctor`. Its status is 1 if it finds a fault. */
export async function doctor(directory: string, { json }: { json?: boolean }): Promise<number> {
  const rows = await examine(directory);
  const ok = rows.every(({ level }) => level !== 'fault');
  await standardOutput.out(json ? `${printableJson({ ok, messages: [], rows })}\n` : reportOf(rows));
  return ok ? 0 : 1;
}
