import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ACTIVITIES, Life } from './life.mjs';
import { Tally } from './tally.mjs';

/**
 * Makes `kills` kills, on `lanes` sites at a time. A fault ends the life of its site, whose folder is kept.
 * Aborting `signal` ends the run once the rounds under way have been judged.
 */
export async function crashTest({ seed, kills, lanes, only, passes, signal, onProgress = () => {} }) {
  const tally = new Tally(ACTIVITIES, kills);
  const spans = new Map();
  const faults = [];
  let lives = 0;
  signal?.addEventListener('abort', () => tally.close());

  async function lane() {
    while (tally.wantsMore()) {
      const number = ++lives;
      const folder = mkdtempSync(join(tmpdir(), 'greenbar-crash-'));
      const life = new Life({ folder, seed: `${seed}/${number}`, tally, spans, only, passes });
      try {
        await life.run();
        rmSync(folder, { recursive: true });
      } catch (error) {
        writeFileSync(join(folder, 'fault.txt'), [error.stack, life.site.log, life.branch.log].join('\n\n'));
        faults.push(`Site ${number}, ${life.doing ?? 'creation'}: ${error.message} (kept in ${folder})`);
        // A program that cannot start would never use up its kills.
        if (faults.length > tally.kills) tally.close();
      }
      onProgress(tally, faults);
    }
  }

  await Promise.all(Array.from({ length: lanes }, lane));
  return { tally, faults };
}
