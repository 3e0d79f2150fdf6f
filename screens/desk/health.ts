import { capitalised } from '../../engine/core/text.js';
import { healthList } from '../../engine/spool/desk/dsphealth.js';
import { Health, type HealthNote } from '../../engine/spool/desk/health.js';
import { ALERT, CAUTION, type Style, TEXT } from '../display/canvas.js';
import type { Menu } from '../panels/menu-panel.js';
import { listScreen, type Screen } from '../screen.js';

const LINES: [level: HealthNote['level'], label: string, style: Style][] = [
  ['alert', 'Act now:', ALERT],
  ['caution', 'Look at:', CAUTION],
  ['fine', 'Status:', TEXT],
];
const WIDTH = 66;

/** As many notes as fit on a line, and how many more there are. */
function summary(texts: readonly string[]): string {
  const line = (count: number): string =>
    [...texts.slice(0, count), ...(count < texts.length ? [`${texts.length - count} more`] : [])].join(', ');
  let count = texts.length;
  while (count > 1 && line(count).length > WIDTH) count--;
  return `${capitalised(line(count))}.`;
}

/** One line for each level that has something to say. */
export const healthBanner: NonNullable<Menu['banner']> = {
  lines(session) {
    const notes = session.site.use(Health).notes(session);
    return LINES.flatMap(([level, label, style]) => {
      const texts = notes.filter((note) => note.level === level).map(({ text }) => text);
      return texts.length > 0 ? [{ text: `${label.padEnd(10)}${summary(texts)}`, style }] : [];
    });
  },
  changes: (session) => session.site.use(Health).changes(),
};

export const healthScreen: Screen = listScreen(healthList, {
  options: { 5: { label: 'Work with', command: (note) => note.command } },
  style: (note, column) => (column === 'level' ? LINES.find(([level]) => level === note.level)?.[2] : undefined),
});
