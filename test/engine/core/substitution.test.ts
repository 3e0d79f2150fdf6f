import { describe, expect, test } from 'vitest';
import { Commands } from '#engine/cl/commands.js';
import { substituteCommand } from '#engine/cl/substitute-command.js';
import { checkTemplate, substitute } from '#engine/core/substitution/substitute.js';
import { engineCommands } from '#engine/engine.js';

const now = new Date(2008, 10, 7, 15, 21, 5).getTime();
const lines = ['INVOICE      No. 4711', 'Customer . . :  C00017  Müller & Söhne    Page 1', '機械 AB12'];
const source = { now, lines, values: { USER: 'ALICE', SPLFILE: 'INV', OUTQ: 'Q1', KEY: '&USER' } };

test.each([
  ["{FDPM,'M/D/YYYY'} TO {LDPM,'M/D/YYYY'}", '10/1/2008 TO 10/31/2008'],
  ["{TODY,'M/D/YYYY - H:NNTT'}", '11/7/2008 - 3:21PM'],
  ["Report ({FDCM,'M-D-YYYY'}).xls", 'Report (11-1-2008).xls'],
  ['{ldcm,dddd d mmm yy}', 'Sunday 30 Nov 08'],
  ['{PFRI} {PSAT} {PTHU}', '2008-10-31 2008-11-01 2008-11-06'],
  ['*SPLFILE_&user-{OUTQ}x *OUTQ', 'INV_ALICE-Q1x Q1'],
  ['R&D {x} *ALL 5* &USERS', 'R&D {x} *ALL 5* &USERS'],
  ['&KEY', '&USER'],
  ["{AT,1,18,4} {AFTER,'Customer'} {AFTER,C00017} {AFTER,Customer,3}", '4711 C00017 Müller & Söhne C00'],
  ['{AT,3,6}|{AT,9,1,5}|{AFTER,Nowhere}', 'AB12||'],
])('%s', (template, expected) => expect(substitute(template, source, 'text')).toBe(expected));

test('a malformed insert is refused', () => {
  expect(() => checkTemplate('{AT,0,x}')).toThrow('Insert {AT,0,x} is not valid');
});

describe('report text', () => {
  const withKey = (KEY) => ({ now, values: { KEY } });
  const commands = new Commands();
  commands.add(engineCommands());

  test('cannot start a line or leave a folder', () => {
    expect(substitute('For &KEY', withKey('a\r\nBcc: x@y'), 'text')).toBe('For a Bcc: x@y');
    expect(substitute('/out/&KEY/a', withKey('..'), 'path')).toBe('/out/__/a');
    expect(substitute('/out/&KEY.pdf', withKey('../b\\c'), 'path')).toBe('/out/___b_c.pdf');
  });

  test('cannot change a command', () => {
    const fill = (template, key) => substituteCommand(commands, template, withKey(key));
    expect(fill('CHGSPLFA ID(1) USRDTA(&KEY)', "x') COPIES(9")).toBe("CHGSPLFA ID(1) USRDTA('x'') COPIES(9')");
    expect(fill("CPYSPLF ID(1) TOSTMF('/o/&KEY')", 'a/b')).toBe("CPYSPLF ID(1) TOSTMF('/o/a_b')");
    expect(() => fill('WRKOUTQ &KEY', '*ALL')).toThrow('special value');
  });
});
