import { chmodSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from './files.js';
import { PROGRAM, run } from './program.js';
import { folderVolume } from './save-sets.js';
import { openSite } from './site.js';

export const DAY = 86_400_000;

/** A site with the volume TAPE, the control group NIGHTLY, a restricted queue, and the backup operator OLGA. */
export async function siteWithBrms({
  policy = 'RETAIN(ND 35)',
  group = 'INCTYPE(*INCR)',
  volume = '',
  ...options
} = {}) {
  const opened = await openSite(options);
  const tape = await folderVolume(opened, 'TAPE', volume);
  for (const command of ['CRTUSRPRF OLGA USRCLS(*SYSOPR)', 'CRTUSRPRF ALICE', 'CRTOUTQ PAY DSPDTA(*OWNER)']) {
    await opened.cl(command);
  }
  const olga = opened.as('OLGA', 'ssh');
  await olga.cl(`CRTMEDPCY USUAL VOL(TAPE) ${policy}`);
  await olga.cl(`CRTCTLGBRM NIGHTLY MEDPCY(USUAL) ${group}`);
  const backUp = (activity = '*CTLGRPATR') => olga.cl(`STRBKUBRM NIGHTLY ACTIVITY(${activity})`);
  const media = async () => (await olga.rows('WRKMEDBRM')).reverse();
  return { ...opened, tape, olga, backUp, media };
}

export function reportOn(volume) {
  const name = readdirSync(join(volume, 'brms')).find((each) => each.startsWith('RECOVERY-'));
  return join(volume, 'brms', name);
}

/** Gives a recovery report to the shell, with the built program as `greenbar`. */
export function follow(report, env = {}) {
  const bin = temporaryFolder();
  writeFileSync(join(bin, 'greenbar'), `#!/bin/sh\nexec '${process.execPath}' '${PROGRAM}' "$@"\n`);
  chmodSync(join(bin, 'greenbar'), 0o755);
  return run('sh', ['-e', report], { env: { PATH: `${bin}:${process.env.PATH}`, ...env } });
}
