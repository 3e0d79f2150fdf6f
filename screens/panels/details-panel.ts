import { type DetailsView, LABEL_WIDTH } from '../../engine/cl/views/details.js';
import type { Fact } from '../../engine/cl/views/view.js';
import { dotted, printable, wrap } from '../../engine/core/text.js';
import { type Canvas, HEADING, type HelpTopic, LEGEND, type Style, TEXT } from '../display/canvas.js';
import type { Workstation } from '../workstation.js';
import { drawMore } from './legend.js';
import { type KeyAction, Panel } from './panel.js';

export interface DetailLine {
  text: string;
  style?: Style;
  help?: HelpTopic;
}

export interface DetailsSpec {
  title: string;
  /** What F1 says that it shows. */
  purpose?: string[];
  lines(width: number): DetailLine[];
  /** The panel that shows help has no help of its own. */
  isHelp?: boolean;
  keys?: KeyAction[];
}

const TERM_WIDTH = 17;

function hanging(head: string, text: string, width: number): string[] {
  return wrap(printable(text), width - head.length).map(
    (line, index) => (index === 0 ? head : ' '.repeat(head.length)) + line,
  );
}

export function factLines(facts: readonly Fact[], width: number): DetailLine[] {
  return facts.flatMap(({ label, value, help }) =>
    hanging(`${dotted(label, LABEL_WIDTH)} :   `, value, width).map((text) => ({
      text,
      help: help ? { title: label, paragraphs: [help] } : undefined,
    })),
  );
}

export function topicLines(topics: readonly HelpTopic[], width: number): DetailLine[] {
  const paragraphLines = (paragraph: string): DetailLine[] => {
    const tab = paragraph.indexOf('\t');
    const head = tab < 0 ? '  ' : `  ${`${paragraph.slice(0, tab)} `.padEnd(TERM_WIDTH)}`;
    return hanging(head, paragraph.slice(tab + 1), Math.min(width, 100)).map((text) => ({ text }));
  };
  return topics.flatMap(({ title, paragraphs }, index) => [
    ...(index > 0 ? [{ text: '' }] : []),
    { text: title, style: HEADING },
    ...paragraphs.flatMap(paragraphLines),
  ]);
}

/** Lines to read, a page at a time. */
export class DetailsPanel extends Panel {
  private top = 0;
  private height = 1;
  private hasMore = false;

  constructor(
    ui: Workstation,
    private readonly spec: DetailsSpec,
  ) {
    super(ui);
    this.legendLines = 1;
    this.cursor.moveTo({ row: 3, column: 2 });
  }

  protected title(): string {
    return this.spec.title;
  }

  protected overview(): string[] {
    return [...(this.spec.purpose ?? []), 'F1 on a line explains it, where there is more to say. Enter goes back.'];
  }

  protected drawBody(canvas: Canvas, lastRow: number): void {
    const lines = this.spec.lines(canvas.columns - 3);
    this.height = lastRow - 3;
    if (this.top >= lines.length) this.top = 0;
    this.hasMore = lines.length > this.top + this.height;
    for (const [index, { text, style = TEXT, help }] of lines.slice(this.top, this.top + this.height).entries()) {
      canvas.put(3 + index, 2, text, style);
      if (help) canvas.help({ row: 3 + index, column: 1, width: canvas.columns }, help);
    }
    canvas.put(lastRow, 2, 'Press Enter to continue.', LEGEND);
    drawMore(canvas, lastRow, this.hasMore);
  }

  protected override ownKeys(): KeyAction[] {
    return [...(this.spec.isHelp ? [{ key: 'F1' as const, label: '', run: () => {} }] : []), ...(this.spec.keys ?? [])];
  }

  protected override page(direction: 1 | -1): unknown {
    if (direction > 0 ? !this.hasMore : this.top === 0) return super.page(direction);
    this.top = Math.max(0, this.top + direction * this.height);
    return undefined;
  }

  protected enter(): void {
    this.close('done');
  }
}

export function detailsPanel(ui: Workstation, view: DetailsView): DetailsPanel {
  let { facts } = view.read();
  const refresh = (): void => {
    facts = view.read().facts;
  };
  const keys: KeyAction[] = [{ key: 'F5', label: 'Refresh', run: refresh }];
  const { changeCommand } = view;
  if (changeCommand)
    keys.push({
      key: 'F13',
      label: 'Change',
      run: () => ui.run(changeCommand, { prompt: true, fixed: true }).then(refresh),
    });
  return new DetailsPanel(ui, {
    title: view.title,
    purpose: ui.purposeOf(view),
    lines: (width) => factLines(facts, width),
    keys,
  });
}
