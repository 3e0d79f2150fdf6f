import { onTestFinished } from 'vitest';
import { Commands } from '#engine/cl/commands.js';
import { Session } from '#engine/cl/session.js';
import { ManualClock } from '#engine/core/clock.js';
import { Engine } from '#engine/engine.js';
import { submit } from '#engine/intake/submit.js';
import { fileRow } from '#engine/spool/spooled-file.js';
import { MENU_COMMANDS } from '#menus/commands.js';
import { collect, temporaryFolder } from './files.js';

/** A real engine on a real database, in the test's own process, with a clock that the test advances. */
export async function openSite({
  serve = false,
  directory = temporaryFolder(),
  clock = new ManualClock(new Date(2026, 5, 15, 10).getTime()),
} = {}) {
  const engine = await Engine.open(directory, { clock, commands: MENU_COMMANDS });
  const { site } = engine;
  let closing: Promise<void> | undefined;
  const close = () => {
    closing ??= engine.close();
    return closing;
  };
  onTestFinished(close);
  if (serve) engine.serve();

  /** One session of a user. */
  const as = (user, via = 'local') => {
    const session = new Session(site, { user, via });
    const cl = async (source) => {
      const messages = [];
      const context = {
        site,
        session,
        signal: site.stopping,
        say: (message) => void messages.push(message),
        progress() {},
      };
      const view = await site.use(Commands).run(source, context);
      return { messages, view, rows: view ? await collect(view.rows()) : [] };
    };
    return {
      session,
      cl,
      rows: async (source) => (await cl(source)).rows,
      /** The escape message of a command that must fail. */
      refusal: (source) =>
        cl(source).then(
          () => Promise.reject(new Error(`${source} did not fail`)),
          (error) => error.escape ?? Promise.reject(error),
        ),
      /** Takes the flags of `greenbar submit`, and gives the new file's row. */
      submit: async (data = 'HELLO\n', flags = {}) => fileRow(await submit(session, [Buffer.from(data)], flags)),
    };
  };

  const reopen = async (options = {}) => {
    await close();
    return openSite({ serve, directory, clock, ...options });
  };
  return { site, engine, clock, directory, as, close, reopen, ...as('QSECOFR') };
}

/** Text with that many pages, each of which says which it is. */
export function pagesOfText(count, linesPerPage = 1) {
  const page = (number) =>
    Array.from({ length: linesPerPage }, (_, line) => `PAGE ${number} LINE ${line + 1}\n`).join('');
  return Array.from({ length: count }, (_, index) => page(index + 1)).join('\f');
}
