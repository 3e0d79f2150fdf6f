import { command } from '../../cl/command.js';
import { WHEN } from '../criteria.js';
import { listFiles, spooledFileList } from '../file-list.js';
import { HDGSPC, headingViews } from '../headings/specifications.js';
import { resolved } from '../matching.js';
import { SELECT, selectionOf } from '../selection.js';

export const WRKSPLF = command({
  name: 'WRKSPLF',
  title: 'Work with Spooled Files',
  help: "Lists your own spooled files, or with SELECT(*ALL) everyone's that you may see.",
  params: { SELECT, HDGSPC, WHEN: { ...WHEN, additional: true } },
  async run({ SELECT: select, HDGSPC: headings, WHEN: criteria }, { session, signal }) {
    const selection = await resolved(
      { ...selectionOf(select, session), ...(criteria.length > 0 && { criteria }) },
      session,
      signal,
    );
    const { owner, ...narrowed } = selection;
    const matching = Object.values(narrowed).some(Boolean) ? ' that match' : '';
    const empty = owner
      ? `${owner} has no spooled files${matching}. WRKSPLF *ALL lists everyone's.`
      : `There are no spooled files${matching}. Send one by LPD, or with greenbar submit.`;
    return listFiles(spooledFileList, selection, session, { empty, views: headingViews(session, headings) });
  },
});
