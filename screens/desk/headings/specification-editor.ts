import { DefinitionListView, type DefinitionRow } from '../../../engine/cl/definitions/views.js';
import { quote } from '../../../engine/cl/syntax.js';
import { Failure } from '../../../engine/core/messages.js';
import { fit } from '../../../engine/core/text.js';
import { type HeadingDraft, HeadingEditView } from '../../../engine/spool/headings/edthdgspc.js';
import { headingSpecifications, VIEW_KEYWORDS } from '../../../engine/spool/headings/specifications.js';
import { type Canvas, HEADING, LEGEND } from '../../display/canvas.js';
import { Field } from '../../display/field.js';
import { ListPanel } from '../../panels/list/list-panel.js';
import { type KeyAction, Panel } from '../../panels/panel.js';
import { type Screen, screenFor } from '../../screen.js';
import type { Workstation } from '../../workstation.js';
import { headingLine } from './heading-line.js';
import { ViewEditor } from './view-editor.js';

const FIRST_ROW = 9;
const LINE_HELP = {
  title: 'Views',
  paragraphs: [
    '2=Change\tChooses the columns of this view.',
    '5=Display\tShows them.',
    'A/D\tA keeps the view, and D deletes it.',
  ],
};
const TEXT_HELP = { title: 'Descriptive text', paragraphs: ['A few words that say what the specification is for.'] };

interface Line {
  option: Field;
  /** A for active, D for deleted. A deleted line keeps its fields until the specification is saved. */
  state: Field;
  view: string[];
}

function lineOf(view: string[] = []): Line {
  const state = new Field({ length: 1 });
  state.value = view.length > 0 ? 'A' : 'D';
  return { option: new Field({ length: 1 }), state, view };
}

/** The ten views of a heading specification. Nothing is stored before F6. */
class SpecificationEditor extends Panel {
  private readonly lines: Line[];
  private readonly description = new Field({ length: 50 });

  constructor(
    ui: Workstation,
    private readonly draft: HeadingDraft,
  ) {
    super(ui);
    this.legendLines = 1;
    this.lines = VIEW_KEYWORDS.map((_, index) => lineOf(draft.views[index]));
    this.description.value = draft.description;
  }

  protected title(): string {
    return 'Define Heading Specification';
  }

  protected overview(): string[] {
    return [
      'Each active line is one view of the lists of spooled files, and F11 steps through them. Option 2 on an empty line adds one.',
      'D in the A/D column deletes a view, and A brings it back. F6 saves. F3 and F12 leave without saving.',
    ];
  }

  protected drawBody(canvas: Canvas): void {
    canvas.put(3, canvas.put(3, 2, 'Name:   '), `${this.draft.name}${this.draft.isNew ? ' (new)' : ''}`, HEADING);
    canvas.put(5, 2, 'Type options, press Enter.', LEGEND);
    canvas.put(6, 4, '2=Change   5=Display', LEGEND);
    canvas.put(FIRST_ROW - 1, 2, 'Opt A/D Seq Heading', HEADING);
    canvas.help({ row: FIRST_ROW, column: 1, width: canvas.columns, height: this.lines.length }, LINE_HELP);
    for (const [index, { option, state, view }] of this.lines.entries()) {
      const row = FIRST_ROW + index;
      canvas.field(row, 3, 1, option);
      canvas.field(row, 7, 1, state);
      canvas.put(row, 10, String(10 * (index + 1)).padStart(3));
      canvas.put(row, 14, fit(headingLine(view, canvas.columns).text.replace(/ {3,}/g, '  '), canvas.columns - 14));
    }
    const row = FIRST_ROW + this.lines.length + 1;
    canvas.field(row, canvas.put(row, 2, 'Descriptive text:   '), 50, this.description);
    canvas.help({ row, column: 1, width: canvas.columns }, TEXT_HELP);
  }

  private requireOneOf(field: Field, allowed: readonly string[]): void {
    field.isInError = !allowed.includes(field.value.toUpperCase());
    if (!field.isInError) return;
    this.cursor.focus(field);
    const choices = allowed.filter(Boolean).join(' or ');
    throw new Failure('GBR2553', `That field takes ${choices}.`, {
      cause: 'It holds something else.',
      remedy: 'Correct it.',
    });
  }

  private check(): void {
    for (const { option, state } of this.lines) {
      this.requireOneOf(option, ['', '2', '5']);
      this.requireOneOf(state, ['A', 'D']);
    }
  }

  protected async enter(): Promise<void> {
    this.check();
    for (const [index, line] of this.lines.entries()) {
      if (line.option.value === '') continue;
      const caption = `Name:   ${this.draft.name}     Seq:   ${10 * (index + 1)}`;
      const editor = new ViewEditor(this.ui, caption, line.view, line.option.value === '5');
      line.option.value = '';
      if ((await editor.show()) !== 'done') continue;
      line.view = editor.view;
      line.state.value = line.view.length > 0 ? 'A' : 'D';
    }
  }

  private async save(): Promise<void> {
    this.check();
    const { name, isNew, isAdopted } = this.draft;
    const active = this.lines.filter(({ state, view }) => state.value.toUpperCase() === 'A' && view.length > 0);
    const views = VIEW_KEYWORDS.map((keyword, index) => `${keyword}(${active[index]?.view.join(' ') ?? '*NONE'})`);
    await this.ui.run(
      `${isNew ? 'CRT' : 'CHG'}HDGSPC ${name} TEXT(${quote(this.description.value)}) ${views.join(' ')}`,
    );
    this.draft.isNew = false;
    if (isAdopted) await this.ui.run(`CHGUSRHDG HDGSPC(${name})`);
    this.close('done');
  }

  protected override ownKeys(): KeyAction[] {
    return [{ key: 'F6', label: 'Save', run: () => this.save() }];
  }
}

export const headingEditorScreen: Screen = screenFor(HeadingEditView, ({ draft }, ui) =>
  new SpecificationEditor(ui, draft).show(),
);

const onSpecification =
  (command: string) =>
  ({ name }: DefinitionRow): string =>
    `${command} HDGSPC(${name})`;

export const headingSpecificationsScreen: Screen = (view, ui) => {
  if (!(view instanceof DefinitionListView) || view.kind.type !== headingSpecifications.type) return undefined;
  return new ListPanel(ui, view, {
    options: {
      1: { label: 'Use for my lists', command: onSpecification('CHGUSRHDG') },
      2: { label: 'Change', command: onSpecification('EDTHDGSPC') },
      3: { label: 'Copy', command: onSpecification('CPYHDGSPC'), prompt: true },
      4: { label: 'Delete', command: onSpecification('DLTHDGSPC') },
      5: { label: 'Display', command: onSpecification('DSPHDGSPC') },
    },
    keys: [{ key: 'F6', label: 'Add', command: () => '?EDTHDGSPC' }],
  }).show();
};
