import { Session } from '#engine/cl/session.js';
import { widthOf } from '#engine/core/text.js';
import { ALL_SCREENS } from '#menus/green-screen.js';
import { Canvas, contains } from '#screens/display/canvas.js';
import { PanelWorkstation } from '#screens/panel-workstation.js';
import { ListPanel } from '#screens/panels/list/list-panel.js';
import { MenuPanel } from '#screens/panels/menu-panel.js';
import { PromptPanel } from '#screens/panels/prompt/prompt-panel.js';

const SIZES = [
  { columns: 132, rows: 27 },
  { columns: 80, rows: 24 },
];
const MOST_PAGES = 12;
/** These would give the crawler columns of its own on every list of files. */
const HIDES_STANDARD_VIEWS = ['Save', 'Use for my lists'];
/** The program is at fault, and not the state of the row: an internal error, or a command that does not parse. */
const OWN_FAULT = /^(GBR000[14]|CPD00\d\d|CPD917[58])$/;

/** Notes text that runs off the edge, lands on other text, or has been cut to fit. */
class WatchedCanvas extends Canvas {
  clipped = [];
  #cut = [];

  /** Users' values can be of any length. One may be cut where it scrolls, or where F1 shows it in full. */
  get lost() {
    const scrolls = (at) => this.fields.some((area) => contains(area, at));
    const isInHelp = (at) => this.helpAt(at)?.paragraphs.some((text) => text.startsWith('In full'));
    return this.#cut.filter((at) => !scrolls(at) && !isInHelp(at)).map(({ shown }) => `cut: ${shown}`);
  }

  put(row, column, text, style) {
    const shown = text.trimEnd();
    if (shown !== '' && row !== this.rows) {
      let beneath = '';
      for (let at = 0; at < shown.length; at++) beneath += this.cellAt(row, column + at).character;
      if (row > this.rows || column + widthOf(shown) - 1 > this.columns) this.clipped.push(`off the edge: ${shown}`);
      else if (/[^\s.─]/.test(beneath) && beneath !== shown) this.clipped.push(`${shown} covers ${beneath}`);
      else if (shown.endsWith('…')) this.#cut.push({ row, column, shown });
    }
    return super.put(row, column, text, style);
  }

  get text() {
    return Array.from({ length: this.rows }, (_, row) =>
      this.rowAt(row + 1)
        .characters.join('')
        .trimEnd(),
    ).join('\n');
  }
}

const isBlank = (paragraph) => !paragraph.split('\t').at(-1).trim();

/**
 * Takes the place of the display beneath the real panels. On each panel that it has not met it turns the pages,
 * presses every key and tries every option, and then leaves. It never agrees to a prompt or a confirmation.
 */
export class Crawler {
  faults = new Set();
  /** The first picture of each panel at 80 columns, by name. */
  seen = new Map();
  titles = new Set();
  size = SIZES[1];
  gone = new AbortController().signal;
  #tours = new WeakMap();
  /** Panels that need no second look after the key that they were last given. */
  #isUnchanged = new WeakSet();
  #canvases = new WeakMap();
  #canvas;

  constructor(site, user = 'QSECOFR') {
    this.ui = new PanelWorkstation(this, new Session(site, { user, via: 'local', isInteractive: true }), ALL_SCREENS);
  }

  refresh() {}

  isWaitingOn() {
    return false;
  }

  async exchange(panel) {
    if (!this.#tours.has(panel)) this.#tours.set(panel, this.#tour(panel));
    if (!this.#isUnchanged.delete(panel)) this.#inspect(panel);
    this.#canvas = this.#canvases.get(panel);
    const { value: key = 'F12' } = this.#tours.get(panel).next();
    return { key, at: panel.cursor.locate(this.#canvas), canvas: this.#canvas };
  }

  #fault(panel, text) {
    this.faults.add(`${panel.title()}: ${text}`);
  }

  #inspect(panel) {
    for (const size of SIZES) {
      const canvas = new WatchedCanvas(size);
      panel.draw(canvas);
      for (const clipped of [...canvas.clipped, ...canvas.lost]) this.#fault(panel, clipped);
      for (const area of canvas.fields) {
        const topic = canvas.helpAt(area);
        if (!topic || topic.paragraphs.some(isBlank))
          this.#fault(panel, `no help for ${topic?.paragraphs.find(isBlank) || topic?.title || `row ${area.row}`}`);
      }
      this.#canvases.set(panel, canvas);
    }
    if (panel.overview().length === 0 || panel.overview().some(isBlank)) this.#fault(panel, 'no help');
  }

  *#tour(panel) {
    // Lists and prompts of one title can differ in their options and parameters, and help differs with the panel that it is for.
    const name = [panel.title(), ...Object.keys(panel.screen?.options ?? panel.prompt?.params ?? {})].join(' ');
    this.titles.add(panel.title());
    if (this.seen.has(name)) return panel.spec?.isHelp && (yield* this.#turnPages(panel, /^ Function keys$/m));
    this.seen.set(name, this.#canvas.text);
    if (panel instanceof PromptPanel) return yield* this.#tourPrompt(panel);
    if (panel instanceof MenuPanel) yield* this.#tryMenuOptions(panel);
    if (panel instanceof ListPanel) yield* this.#tryListOptions(panel);
    yield* this.#pressKeys(panel);
    yield* this.#turnPages(panel);
  }

  *#tourPrompt(panel) {
    yield* this.#press(panel, 'F1');
    yield* this.#press(panel, 'F4');
    yield* this.#turnPages(panel);
    if (panel.allKeys().some(({ key }) => key === 'F10')) yield* this.#press(panel, 'F10');
    yield* this.#turnPages(panel);
    if (panel.prompt.commandName) yield* this.#press(panel, 'F11');
  }

  /** `commonPart` starts what has been read on another panel. */
  *#turnPages(panel, commonPart = undefined) {
    for (let page = 0; page < MOST_PAGES; page++) {
      const { text } = this.#canvas;
      if (!/More\.\.\.$/m.test(text) || commonPart?.test(text)) return;
      yield* this.#press(panel, 'PageDown');
    }
  }

  *#pressKeys(panel) {
    const keys = panel
      .allKeys()
      .filter(({ label }) => !HIDES_STANDARD_VIEWS.includes(label))
      .map(({ key }) => key);
    for (const key of keys.filter((each) => !['F3', 'F10', 'F12'].includes(each))) {
      yield* this.#press(panel, key);
      while (key === 'F11' && panel.viewIndex > 0) yield* this.#press(panel, key);
      panel.commandLine?.clear();
    }
  }

  *#tryMenuOptions(panel) {
    for (const { option, command } of panel.menu.items) {
      if (/^(SIGNOFF|HLDJOB|RLSJOB)/.test(command)) continue;
      panel.commandLine.field.value = String(option);
      yield* this.#press(panel, 'Enter', `option ${option}`, () => true);
    }
  }

  *#tryListOptions(panel) {
    for (const [option, { label }] of Object.entries(panel.screen.options)) {
      if (HIDES_STANDARD_VIEWS.includes(label)) continue;
      const [entry] = panel.window.entries;
      if (!entry || panel.screen.isPicker) return;
      panel.typed.fieldFor(entry).value = option;
      yield* this.#press(panel, 'Enter', `option ${option}`);
      panel.typed.clear();
    }
  }

  *#press(panel, key, what = key, isFault = ({ id }) => OWN_FAULT.test(id)) {
    if (key === 'F1' || key === 'F4' || panel instanceof MenuPanel) this.#isUnchanged.add(panel);
    yield key;
    for (const message of this.ui.messages.splice(0)) {
      if (OWN_FAULT.test(message.id) || (message.kind === 'escape' && isFault(message)))
        this.#fault(panel, `${what} gives ${message.id} ${message.text}`);
    }
  }
}
