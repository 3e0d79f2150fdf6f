import { command } from '../../cl/command.js';
import { type Args, defaultOf, given, orSame, type Params, param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { completion } from '../../core/messages.js';
import { Settings } from '../../core/store/settings.js';
import { requireSpecial } from '../../security/authority.js';

export const DISPLAY_OPTIONS = {
  FIELDS: param(type.choice('*SEPARATE', '*COMBINED'), {
    prompt: 'Control and Find fields',
    help: '*COMBINED gives one field: Enter obeys it as a control if it is one, and F15 and F16 look for it.',
    default: '*SEPARATE',
  }),
  FULLSCREEN: param(type.yesOrNo, {
    prompt: 'Full screen',
    help: 'Gives the lines of the title and the keys to the report.',
    default: '*NO',
  }),
  RULER: param(type.yesOrNo, {
    prompt: 'Show format line',
    help: 'The ruler that numbers the columns.',
    default: '*YES',
  }),
  BLANKS: param(type.yesOrNo, {
    prompt: 'Show blank lines',
    help: 'With *NO, lines that hold no text are left out, as on IBM i.',
    default: '*YES',
  }),
  TRAILERS: param(type.yesOrNo, {
    prompt: 'Show trailers',
    help: 'The blank lines from the last text on a page to its foot.',
    default: '*NO',
  }),
  PAGEBREAK: param(type.choice('*NONE', '*SOLID', '*BROKEN', '*DOTS'), {
    prompt: 'Page break',
    help: 'The line that is drawn between two pages.',
    default: '*BROKEN',
  }),
};

export const SCAN_OPTIONS = {
  MATCHCASE: param(type.yesOrNo, {
    prompt: 'Match letter case',
    help: 'With *NO, invoice finds INVOICE.',
    default: '*NO',
  }),
  HITROW: param(type.integer(1, 16), {
    prompt: 'Position found text to line',
    help: 'The line of the screen that a hit is brought to.',
    default: '3',
  }),
  REPOSITION: param(type.yesOrNo, {
    prompt: 'Reposition when on screen',
    help: 'With *NO, only the cursor moves to a hit that is in view already.',
    default: '*NO',
  }),
};

export const VIEWER_OPTIONS = { ...DISPLAY_OPTIONS, ...SCAN_OPTIONS };
export type ViewerOptions = Args<typeof VIEWER_OPTIONS>;

const SYSTEM = '*SYSTEM';
const keyOf = (user: string): string => `viewer options of ${user}`;

/** What the user has saved, over what the site has, over the defaults. */
export function viewerOptionsOf(session: Session, user = session.user): ViewerOptions {
  const settings = session.site.use(Settings);
  const defaults = Object.entries(VIEWER_OPTIONS as Params).map(([keyword, declared]) => [
    keyword,
    defaultOf(declared),
  ]);
  return {
    ...Object.fromEntries(defaults),
    ...settings.get<object>(keyOf(SYSTEM)),
    ...settings.get<object>(keyOf(user)),
  };
}

const changeable = Object.entries(VIEWER_OPTIONS as Params).map(([keyword, declared]) => [keyword, orSame(declared)]);

export const CHGVWROPT = command({
  name: 'CHGVWROPT',
  title: 'Change Viewer Options',
  help: 'Saves how DSPSPLF shows a report and looks for text. F13 and F14 in the viewer do the same.',
  params: {
    USER: param(type.choice('*CURRENT', SYSTEM), {
      prompt: 'Whose options',
      help: 'Your own, or with *SYSTEM those that every user starts from, which needs *ALLOBJ.',
      default: '*CURRENT',
    }),
    ...(Object.fromEntries(changeable) as Params),
  },
  current: ({ USER }, { session }) => viewerOptionsOf(session, USER === SYSTEM ? SYSTEM : session.user) as object,
  run({ USER, ...changes }, { site, session, say }) {
    if (USER === SYSTEM) requireSpecial(session, "change everyone's viewer options", '*ALLOBJ');
    const settings = site.use(Settings);
    const key = keyOf(USER === SYSTEM ? SYSTEM : session.user);
    settings.set(key, { ...settings.get<object>(key), ...given(changes) });
    say(completion('GBR0640', 'Viewer options saved.'));
  },
});
