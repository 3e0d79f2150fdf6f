import { Commands } from '../../engine/cl/commands.js';
import { print } from '../../engine/spool/routing/print-views.js';
import type { Canvas } from '../display/canvas.js';
import type { Workstation } from '../workstation.js';

/** Spools the screen as it stands, through QSYSPRT. */
export async function printScreen(ui: Workstation, canvas: Canvas): Promise<void> {
  const commands = ui.session.site.use(Commands);
  // A command that is being typed shows its password, which must not reach paper.
  for (const { row, column, width, field } of canvas.fields) {
    if (commands.redact(field.value) !== field.value) canvas.put(row, column, ' '.repeat(width));
  }
  const lineAt = (index: number): string =>
    `${canvas
      .rowAt(index + 1)
      .characters.join('')
      .trimEnd()}\n`;
  const lines = Array.from({ length: canvas.rows }, (_, index) => lineAt(index));
  const view = { title: 'Print Key Output', rows: () => [], text: () => lines };
  await ui.work((context) => print(view, 'PRINTKEY', context));
}
