import { command } from '../../cl/command.js';
import { ListView } from '../../cl/views/list.js';
import { Audit } from '../../security/audit/audit.js';
import { auditList, auditRows } from '../../security/audit/audit-list.js';
import { FILE_PARAMS } from '../naming.js';
import { locate } from './locate.js';

export const trailList = { ...auditList, title: 'Display Spooled File Trail' };

export const DSPSPLTRL = command({
  name: 'DSPSPLTRL',
  title: 'Display Spooled File Trail',
  help: 'Lists who received, viewed, moved, printed, mailed or deleted a file, and when, even after it has gone.',
  params: FILE_PARAMS,
  positional: 3,
  run(args, { site, session }) {
    const { file } = locate(args, session, 'see');
    return new ListView(trailList, auditRows(site, [{ sql: 'file_id = ?', values: [file.id] }], 'id'), {
      facts: () => [
        { label: 'File', value: file.name },
        { label: 'User', value: file.owner },
        { label: 'Id', value: String(file.id) },
      ],
      changes: [site.use(Audit).changed],
      empty: 'Nothing has happened to this file in the time that the audit log covers (system value QAUDDAYS).',
    });
  },
});
