import { Session } from '../../engine/cl/session.js';
import { counted, type Message } from '../../engine/core/messages.js';
import type { Site } from '../../engine/core/site.js';
import { Settings } from '../../engine/core/store/settings.js';
import { spoolSamples } from '../../engine/intake/samples.js';
import { SECURITY_OFFICER } from '../../engine/security/authority.js';
import { keyBytes } from '../../engine/security/public-keys.js';
import { Writers } from '../../engine/writers/writers.js';
import type { Terminal } from '../../screens/terminal/terminal.js';
import { Attendance } from './attendance.js';

/** How the engine was started, which its local terminals tell their users. */
export interface Hosting {
  stopsWhenEmpty: boolean;
  notices: Message[];
}

const HAS_STARTED = 'first interactive start';

/** True once only for a site, and then it spools the samples. */
async function isFirstStart(site: Site): Promise<boolean> {
  const settings = site.use(Settings);
  if (settings.get(HAS_STARTED)) return false;
  settings.set(HAS_STARTED, site.clock.now());
  // A full disk must not keep the administrator out.
  return spoolSamples(site).then(
    () => true,
    () => false,
  );
}

function farewell(site: Site, { stopsWhenEmpty }: Hosting): string {
  if (!stopsWhenEmpty) return '';
  if (site.use(Attendance).count > 1) return 'Greenbar keeps running while others are attached.\n';
  const waiting = site.use(Writers).filesToPrint();
  if (waiting === 0) return '';
  return `Greenbar has stopped with ${counted(waiting, 'file')} unprinted. Printing goes on at the next start. greenbar serve keeps it running.\n`;
}

/** Runs the green screen for the local administrator, and returns what to say after sign-off. */
export async function runLocalTerminal(
  site: Site,
  terminal: Terminal,
  ownKeys: readonly string[],
  hosting: Hosting,
): Promise<string> {
  const { runGreenScreen } = await import('../../menus/green-screen.js');
  const session = new Session(site, { user: SECURITY_OFFICER, via: 'local', isInteractive: true });
  try {
    const isFirst = await isFirstStart(site);
    const firstStart = { ownKeys: ownKeys.filter(keyBytes) };
    await runGreenScreen(terminal, session, {
      notices: hosting.notices,
      firstStart: isFirst ? firstStart : undefined,
      signal: site.stopping,
    });
    return site.stopping.aborted ? 'Greenbar was stopped.\n' : farewell(site, hosting);
  } finally {
    session.end();
  }
}
