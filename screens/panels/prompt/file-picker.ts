import { Commands } from '../../../engine/cl/commands.js';
import type { ListView } from '../../../engine/cl/views/list.js';
import type { FileRow } from '../../../engine/spool/spooled-file.js';
import type { Workstation } from '../../workstation.js';
import { ListPanel } from '../list/list-panel.js';

/** Lets the user choose among the spooled files that they may see. Gives the parameters that name it, as CL by keyword. */
export async function pickSpooledFile(ui: Workstation): Promise<Record<string, string> | undefined> {
  const view = await ui.work((context) => context.site.use(Commands).run('WRKSPLF *ALL', context));
  if (!view) return undefined;
  let picked: Record<string, string> | undefined;
  const select = ({ file, job, number }: FileRow): 'done' => {
    // SPLETOPDF has keywords of its own.
    picked = { FILE: file, SPLFILE: file, JOB: job, SPLJOB: job, SPLNBR: String(number) };
    return 'done';
  };
  await new ListPanel(ui, view as ListView<FileRow>, {
    isPicker: true,
    views: [['file', 'user', 'userData', 'totalPages', 'date', 'time']],
    options: { 1: { label: 'Select', help: "Fills in the file's name, job and number.", open: select } },
  }).show();
  return picked;
}
