import { command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import { calendarDate } from '../../cl/types/calendar.js';
import * as type from '../../cl/types.js';
import { ListView } from '../../cl/views/list.js';
import type { Condition } from '../../cl/views/sql-rows.js';
import type { SqlValue } from '../../core/store/database.js';
import { Audit } from './audit.js';
import { AUDIT_DATE, auditList, auditRows } from './audit-list.js';

const orAll = { default: '*ALL' } as const;

export const DSPAUDLOG = command({
  name: 'DSPAUDLOG',
  title: 'Display Audit Log',
  help: 'Searches the record of who ran which commands, who was refused, and what was done with each file. The latest entry comes first.',
  needs: ['*AUDIT'],
  params: {
    TEXT: param(type.orSpecial(type.text(100), '*ALL'), {
      prompt: 'Text to find',
      help: 'Only entries that hold this text, such as the name of a command, a queue or a file, or an address.',
      ...orAll,
    }),
    USER: param(type.orSpecial(type.userName, '*ALL'), {
      prompt: 'User',
      help: 'Only what this user or writer did.',
      ...orAll,
    }),
    ACTION: param(type.orSpecial(type.text(20), '*ALL'), {
      prompt: 'Action',
      help: 'Only this action, such as VIEWED, MOVED, PRINTED, MAILED or DELETED for files, or RAN, FAILED or REFUSED for commands.',
      ...orAll,
    }),
    ID: param(type.orSpecial(type.integer(1, Number.MAX_SAFE_INTEGER), '*ALL'), {
      prompt: 'Spooled file id',
      help: 'Only the entries about this file.',
      ...orAll,
    }),
    FROMDATE: param(type.orSpecial(calendarDate, '*BEGIN'), {
      prompt: 'From date',
      help: 'The first day to show.',
      default: '*BEGIN',
    }),
    TODATE: param(type.orSpecial(calendarDate, '*END'), {
      prompt: 'To date',
      help: 'The last day to show.',
      default: '*END',
    }),
  },
  run({ TEXT, USER, ACTION, ID, FROMDATE, TODATE }, { site }) {
    const tests: [sql: string, value: SqlValue][] = [
      ["instr(upper(user || ' ' || action || ' ' || detail || ' ' || origin), upper(?))", TEXT],
      ['user = ?', USER],
      ['action = lower(?)', ACTION],
      ['file_id = ?', ID],
      [`${AUDIT_DATE} >= ?`, FROMDATE],
      [`${AUDIT_DATE} <= ?`, TODATE],
    ];
    const conditions: Condition[] = tests
      .filter(([, value]) => !['*ALL', '*BEGIN', '*END'].includes(String(value)))
      .map(([sql, value]) => ({ sql, values: [value] }));
    return new ListView(auditList, auditRows(site, conditions, '-id'), {
      changes: [site.use(Audit).changed],
      empty: 'No entry matches. DSPAUDLOG alone shows them all.',
    });
  },
});
