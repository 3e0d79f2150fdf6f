import type { Session } from '../engine/cl/session.js';
import type { Message } from '../engine/core/messages.js';
import { CurrentJob } from '../engine/jobs/current-job.js';
import { Inactivity, inactiveTooLong } from '../engine/security/inactivity.js';
import { Display } from '../screens/display/display.js';
import { PanelWorkstation } from '../screens/panel-workstation.js';
import { MenuPanel } from '../screens/panels/menu-panel.js';
import { type Screen, screenFor } from '../screens/screen.js';
import { SCREENS } from '../screens/screens.js';
import { SessionEnded, type Terminal } from '../screens/terminal/terminal.js';
import { welcoming } from '../screens/welcome.js';
import { MenuView, SignOffView } from './commands.js';
import { initialMenu } from './initial-menu.js';
import { MAIN } from './menus.js';

export const ALL_SCREENS: readonly Screen[] = [
  screenFor(MenuView, ({ menu }, ui) => new MenuPanel(ui, menu).show()),
  screenFor(SignOffView, () => Promise.reject(new SessionEnded())),
  ...SCREENS,
];

export interface Opening {
  /** For the message line of the main menu. */
  notices?: readonly Message[];
  /** Set at a site's first interactive start: the public keys of whoever started it. */
  firstStart?: { ownKeys: readonly string[] };
  /** Ends the session from outside. */
  signal: AbortSignal;
}

/** Runs the green screen on a terminal, from the user's first menu until sign-off. */
export async function runGreenScreen(
  terminal: Terminal,
  session: Session,
  { notices = [], firstStart, signal }: Opening,
): Promise<void> {
  const display = new Display(terminal);
  const hangUp = (): void => display.hangUp();
  signal.addEventListener('abort', hangUp);
  if (signal.aborted) hangUp();
  let isTimedOut = false;
  const timeOut = (): void => {
    isTimedOut = true;
    hangUp();
  };
  // The local terminal may be all that keeps the engine running.
  const inactivity =
    session.caller.via === 'ssh' ? new Inactivity(session.site, () => display.isWorking, timeOut) : undefined;
  display.onActivity = inactivity?.touch;
  try {
    const ui = new PanelWorkstation(display, session, ALL_SCREENS);
    session.use(CurrentJob).get();
    session.use(CurrentJob).ender.signal.addEventListener('abort', hangUp);
    ui.messages.push(...notices);
    const menu = firstStart ? welcoming(MAIN, ui, firstStart.ownKeys) : initialMenu(ui);
    if (menu) await new MenuPanel(ui, menu, true).show();
  } catch (error) {
    if (!(error instanceof SessionEnded)) throw error;
  } finally {
    signal.removeEventListener('abort', hangUp);
    inactivity?.stop();
    display.close();
  }
  if (isTimedOut) throw inactiveTooLong(session.site);
}
