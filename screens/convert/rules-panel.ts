import { checkRules, type Rules, without } from '../../engine/convert/rules/check.js';
import type { RulesDraft } from '../../engine/convert/rules/edtrulgrp.js';
import {
  DATA_PARAMS,
  type DataValues,
  RECORD_PARAMS,
  type RecordValues,
} from '../../engine/convert/rules/rule-params.js';
import { information, warning } from '../../engine/core/messages.js';
import { linesOf } from '../../engine/core/page/lines.js';
import { sliceColumns } from '../../engine/core/text.js';
import { isNumber } from '../../engine/render/tables/values/numbers.js';
import type { Place } from '../../engine/spool/report/find.js';
import { type Canvas, HEADING, LEGEND, type Style } from '../display/canvas.js';
import type { KeyAction } from '../panels/panel.js';
import type { Row } from '../panels/viewer/layout.js';
import type { Mark } from '../panels/viewer/report-area.js';
import { ViewerPanel } from '../panels/viewer/viewer-panel.js';
import type { Ending, Workstation } from '../workstation.js';
import { RulesPreview } from './rules-preview.js';

const PREVIEW_ROWS = 3;
/** Fields side by side differ in more than colour. */
const FIELD_STYLES: Partial<Style>[] = [
  { colour: 'turquoise', reverse: true },
  { colour: 'white', underline: true },
];
const MATCH_STYLE: Partial<Style> = { colour: 'yellow', bold: true };
const KEPT_KEYS = ['F1', 'F16', 'F17', 'F18', 'F19', 'F20'];

/** EDTRULGRP: the viewer, with a rules group drawn on the report and the table that it gives underneath. */
export class RulesPanel extends ViewerPanel {
  protected override reservedRows = PREVIEW_ROWS + 2;
  private rules: Rules;
  private readonly earlier: Rules[] = [];
  private saved: Rules | undefined;
  private preview: RulesPreview | undefined;
  private pages = { first: 1, texts: [] as string[][] };
  /** The first end of the columns that are being marked. */
  private corner: Place | undefined;
  private wasWarned = false;

  constructor(
    ui: Workstation,
    private readonly draft: RulesDraft,
  ) {
    super(ui, draft);
    this.rules = draft.rules;
    this.saved = draft.isDetected && draft.rules.RECORDS.length > 0 ? undefined : draft.rules;
    if (!draft.isDetected) return;
    const text = this.saved
      ? 'No table was found. Mark what tells a record with F7.'
      : 'These rules were detected. Change them as you need, and save with F10.';
    ui.tell(information('GBR3040', text));
  }

  protected override title(): string {
    return `Edit Rules Group ${this.draft.group}`;
  }

  protected override overview(): string[] {
    return [
      'A record rule picks lines by what they hold in some columns, which show in yellow. A data rule takes a field from such lines; fields show in reverse image and underlined by turns. The first rows of the table stand under the report.',
      'To add a rule, put the cursor on its first column and press F7 for a record or F6 for a field. Move to its last column, and press the same key again. A field on a line below a record becomes a further line of that record.',
      'With the cursor on a rule, F8 changes it and F11 removes it. F13 and F23 do the same for the record of that line. F9 undoes a change. Nothing is stored until F10.',
    ];
  }

  protected override async prepare(): Promise<void> {
    await super.prepare();
    const shown = this.viewport.visible().body.map(({ page }) => page);
    // The page before is read too, since the records that these are nested in may start there.
    const first = Math.max(1, (shown[0] ?? 1) - 1);
    const texts: string[][] = [];
    for await (const page of this.view.pages(first, shown.at(-1) ?? 1))
      texts.push(linesOf(page).map(({ text }) => text));
    this.pages = { first, texts };
    this.preview = new RulesPreview(this.rules, texts, first);
  }

  private rulesOn({ page, line }: { page: number; line: number }): { records: RecordValues[]; fields: DataValues[] } {
    const members = this.preview?.membershipsOf(page, line) ?? [];
    const has = (name: string, number: number): boolean =>
      members.some((member) => member.record === name && member.line === number);
    return {
      records: this.rules.RECORDS.filter(({ RECORD }) => has(RECORD, 1)),
      fields: this.rules.FIELDS.filter(({ RECORD, LINE }) => has(RECORD, LINE)).sort((a, b) => a.FROMPOS - b.FROMPOS),
    };
  }

  /** With the cursor in the columns of both a field and a record, the field is meant. */
  private ruleAtCursor(): RecordValues | DataValues | undefined {
    const place = this.cursorPlace();
    if (!place) return undefined;
    const { records, fields } = this.rulesOn(place);
    const holds = ({ FROMPOS, TOPOS }: RecordValues | DataValues): boolean =>
      FROMPOS <= place.column && place.column <= TOPOS;
    return fields.find(holds) ?? records.find(holds) ?? records[0];
  }

  protected override marksOn(row: Row): Mark[] {
    const { records, fields } = this.rulesOn(row);
    const markOf = ({ FROMPOS, TOPOS }: RecordValues | DataValues, style: Partial<Style> = MATCH_STYLE): Mark => ({
      column: FROMPOS,
      width: TOPOS - FROMPOS + 1,
      style,
    });
    const marks = [
      ...fields.map((field, at) => markOf(field, FIELD_STYLES[at % 2])),
      ...records.map((record) => markOf(record)),
    ];
    const { corner } = this;
    if (corner?.page === row.page && corner.line === row.line) {
      const other = this.cursorPlace()?.column ?? corner.column;
      marks.push({
        column: Math.min(corner.column, other),
        width: Math.abs(other - corner.column) + 1,
        style: { colour: 'pink', reverse: true },
      });
    }
    return [...marks, ...super.marksOn(row)];
  }

  protected override drawBody(canvas: Canvas, lastRow: number): void {
    super.drawBody(canvas, lastRow);
    const rule = this.ruleAtCursor();
    const top = lastRow - this.reservedRows;
    const named = rule && ('MATCH' in rule ? `Record ${rule.RECORD}` : `Field ${rule.DESC}`);
    const about = rule ? `${named}, ${rule.FROMPOS}-${rule.TOPOS}` : '';
    canvas.put(top, 1, '─'.repeat(canvas.columns), LEGEND);
    canvas.put(top, 2, ` ${this.preview?.summary ?? ''} `, LEGEND);
    if (about) canvas.right(top, ` ${about} `, HEADING);
    for (const [index, line] of (this.preview?.lines(PREVIEW_ROWS, canvas.columns - 2, rule?.DESC) ?? []).entries()) {
      canvas.put(top + 1 + index, 2, line, index === 0 ? HEADING : undefined);
    }
  }

  protected override ownKeys(): KeyAction[] {
    return [
      ...super
        .ownKeys()
        .filter(({ key }) => KEPT_KEYS.includes(key))
        .map((action) => ({ ...action, isMain: false })),
      { key: 'F3', label: 'Exit', run: () => this.leave('exit') },
      { key: 'F6', label: 'Field', isMain: true, run: () => this.mark('field') },
      { key: 'F7', label: 'Record', isMain: true, run: () => this.mark('record') },
      { key: 'F8', label: 'Change', isMain: true, run: () => this.change(this.ruleAtCursor()) },
      { key: 'F9', label: 'Undo', run: () => this.undo() },
      { key: 'F10', label: 'Save', isMain: true, run: () => this.save() },
      { key: 'F11', label: 'Remove', run: () => this.remove(this.ruleAtCursor()) },
      { key: 'F12', label: 'Cancel', isMain: false, run: () => this.leave('cancel') },
      { key: 'F13', label: 'Change record', run: () => this.change(this.recordAtCursor()) },
      { key: 'F23', label: 'Remove record', run: () => this.remove(this.recordAtCursor()) },
    ];
  }

  private recordAtCursor(): RecordValues | undefined {
    const name = this.ruleAtCursor()?.RECORD;
    return this.rules.RECORDS.find(({ RECORD }) => RECORD === name);
  }

  /** Enter with nothing typed leaves the viewer, which here would lose the drawing. */
  protected override close(ending: Ending): void {
    if (ending !== 'done') super.close(ending);
  }

  private leave(ending: Ending): void {
    if (this.corner && ending === 'cancel') {
      this.corner = undefined;
    } else if (this.saved === this.rules || this.wasWarned) {
      this.close(ending);
    } else {
      this.wasWarned = true;
      this.ui.tell(warning('GBR3041', 'The rules are not saved. Press F10 to save, or the same key to leave.'));
    }
  }

  private adopt(rules: Rules): void {
    checkRules(rules);
    this.earlier.push(this.rules);
    this.rules = rules;
    this.wasWarned = false;
  }

  private undo(): void {
    const rules = this.earlier.pop();
    if (rules) this.rules = rules;
    else this.ui.tell(information('GBR3042', 'There is nothing to undo.'));
  }

  private async save(): Promise<void> {
    await this.ui.run(this.draft.saveCommand(this.rules));
    this.saved = this.rules;
  }

  private async mark(kind: 'field' | 'record'): Promise<void> {
    const place = this.cursorPlace();
    const { corner } = this;
    if (!place) return this.ui.tell(information('GBR3043', 'Put the cursor on the report first.'));
    this.corner = corner ? undefined : place;
    if (!corner) return this.ui.tell(information('GBR3044', 'Move to the last column, and press the same key again.'));
    const columns = { FROMPOS: Math.min(corner.column, place.column), TOPOS: Math.max(corner.column, place.column) };
    if (kind === 'field') return this.addField(corner, columns);
    const line = this.pages.texts[corner.page - this.pages.first]?.[corner.line - 1] ?? '';
    const text = sliceColumns(line, columns.FROMPOS - 1, columns.TOPOS);
    const MATCH = /^\d+$/.test(text) ? '*NUMERIC' : isNumber(text.trim()) ? '*NUMEDIT' : text.trim() || undefined;
    return this.askRecord({ ...columns, MATCH });
  }

  private addField({ page, line }: Place, columns: Partial<DataValues>): Promise<void> | void {
    for (let above = line; above >= 1; above--) {
      const [member] = this.preview?.membershipsOf(page, above) ?? [];
      if (member) return this.askField({ ...columns, RECORD: member.record, LINE: member.line + line - above });
    }
    return this.ui.tell(information('GBR3045', 'No record rule takes this line. Mark one with F7 first.'));
  }

  private async askField(values: Partial<DataValues>, old?: DataValues): Promise<void> {
    const { RECORDS, FIELDS } = this.rules;
    const check = (field: DataValues): void =>
      this.adopt({
        RECORDS,
        FIELDS: old ? FIELDS.map((other) => (other === old ? field : other)) : [...FIELDS, field],
      });
    await this.ui.ask({
      title: 'Data Rule',
      help: 'Takes one field from a record.',
      params: DATA_PARAMS,
      values,
      check,
    });
  }

  private async askRecord(values: Partial<RecordValues>, old?: RecordValues): Promise<void> {
    const { RECORDS, FIELDS } = this.rules;
    const check = (record: RecordValues): void => {
      const renamed = (name: string): string => (name === old?.RECORD ? record.RECORD : name);
      const others = RECORDS.map((other) => (other === old ? record : { ...other, PARENT: renamed(other.PARENT) }));
      const fields = FIELDS.map((field) => ({ ...field, RECORD: renamed(field.RECORD) }));
      this.adopt({ RECORDS: old ? others : [...others, record], FIELDS: fields });
    };
    const help = 'Picks out lines by what they hold in some columns.';
    await this.ui.ask({ title: 'Record Rule', help, params: RECORD_PARAMS, values, check });
  }

  private noRule(): void {
    this.ui.tell(information('GBR3046', 'Put the cursor on a line that a rule takes.'));
  }

  private change(rule: RecordValues | DataValues | undefined): Promise<void> | void {
    if (!rule) return this.noRule();
    return 'MATCH' in rule ? this.askRecord(rule, rule) : this.askField(rule, rule);
  }

  private remove(rule: RecordValues | DataValues | undefined): void {
    if (!rule) return this.noRule();
    const { RECORDS, FIELDS } = without(this.rules, rule);
    const isOrphan = (record: RecordValues): boolean => 'MATCH' in rule && record.PARENT === rule.RECORD;
    const PARENT = 'MATCH' in rule ? rule.PARENT : '*NONE';
    this.adopt({
      RECORDS: RECORDS.map((record) => (isOrphan(record) ? { ...record, PARENT, SAMELINE: false } : record)),
      FIELDS,
    });
  }
}
