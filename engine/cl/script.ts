import { asFailure } from '../core/explain.js';
import { Failure, information, matchesMessageId } from '../core/messages.js';
import { assignKeywords, bindValues } from './bind.js';
import type { Context } from './command.js';
import { Commands, type Parsed } from './commands.js';
import { param } from './param.js';
import { isBlank, parseStatement } from './syntax.js';
import * as type from './types.js';
import type { View } from './views/view.js';

export const messageId = type.scalar({
  hint: 'Message id',
  length: 7,
  expected: 'a message id such as CPF3357',
  read: ({ text }) => (/^[a-z][a-z0-9]{2}[0-9a-f]{4}$/i.test(text) ? text.toUpperCase() : undefined),
});

const MONMSG = {
  name: 'MONMSG',
  params: {
    MSGID: param(type.listOf(messageId, 50), { prompt: 'Message identifier', help: '', required: true }),
    EXEC: param(type.commandString, { prompt: 'Command to execute', help: '' }),
  },
};

interface Monitor {
  ids: string[];
  action: Parsed | undefined;
}

interface Step {
  line: number;
  parsed: Parsed;
  monitors: Monitor[];
}

/** Blanks out comments, keeping line breaks and whatever is inside strings. */
function withoutComments(source: string): string {
  const stringOrComment = /'[^'\n]*(?:\n(?<=[+-][ \t]*\n)[^'\n]*)*'?|(?<=^|[\s)'/])\/\*[\s\S]*?\*\//g;
  const blanked = (match: string): string => (match.startsWith("'") ? match : match.replace(/[^\n]/g, ' '));
  // Past this no comment can close, and looking for its end each time would take long.
  const end = source.lastIndexOf('*/') + 2;
  return source.slice(0, end).replace(stringOrComment, blanked) + source.slice(end);
}

/** Joins continued lines. After + the next line's leading blanks are dropped, and after - they are kept. */
function* statementsOf(source: string): Generator<{ line: number; text: string }> {
  let pending: { line: number; text: string; sign: string } | undefined;
  for (const [index, raw] of withoutComments(source.replace(/\r\n?/g, '\n')).split('\n').entries()) {
    const piece = pending?.sign === '+' ? raw.trim() : raw.trimEnd();
    const { line = index + 1, text = '' } = pending ?? {};
    const sign = piece.slice(-1);
    pending = sign === '+' || sign === '-' ? { line, text: text + piece.slice(0, -1), sign } : undefined;
    if (!pending) yield { line, text: text + piece };
  }
  if (pending) yield pending;
}

function atLine(line: number, error: unknown): Failure {
  const { id, text, cause = '', remedy = '' } = asFailure(error).escape;
  return new Failure(id, `Line ${line}: ${text}`, { cause, remedy });
}

/** Checks the whole script, so that a mistake on its last line is found before its first has run. */
export function compileScript(source: string, commands: Commands): { steps: Step[]; globalMonitors: Monitor[] } {
  const steps: Step[] = [];
  const globalMonitors: Monitor[] = [];
  const check = (text: string): Parsed => {
    const parsed = commands.parse(text);
    bindValues(parsed.command.params, parsed.written);
    return parsed;
  };
  for (const { line, text } of statementsOf(source)) {
    try {
      if (isBlank(text)) continue;
      const statement = parseStatement(text);
      if (statement.name === 'PGM' || statement.name === 'ENDPGM') {
        assignKeywords({ name: statement.name, params: {} }, statement);
      } else if (statement.name === 'MONMSG') {
        const { MSGID, EXEC } = bindValues(MONMSG.params, assignKeywords(MONMSG, statement));
        (steps.at(-1)?.monitors ?? globalMonitors).push({ ids: MSGID, action: EXEC ? check(EXEC) : undefined });
      } else {
        steps.push({ line, parsed: check(text), monitors: [] });
      }
    } catch (error) {
      throw atLine(line, error);
    }
  }
  return { steps, globalMonitors };
}

/** Runs CL source. A MONMSG covers the command before it or, at the top, every command. */
export async function runScript(source: string, context: Context, show: (view: View) => Promise<void>): Promise<void> {
  const commands = context.site.use(Commands);
  const { steps, globalMonitors } = compileScript(source, commands);
  const run = async (parsed: Parsed): Promise<void> => {
    const view = await commands.run(parsed, context);
    if (view) await show(view);
  };
  for (const { line, parsed, monitors } of steps) {
    context.signal.throwIfAborted();
    try {
      await run(parsed).catch(async (error: unknown) => {
        const { id, text } = asFailure(error).escape;
        const monitor = [...monitors, ...globalMonitors].find(({ ids }) =>
          ids.some((pattern) => matchesMessageId(pattern, id)),
        );
        if (!monitor) throw error;
        context.say(information(id, `Line ${line}, monitored: ${text}`));
        if (monitor.action) await run(monitor.action);
      });
    } catch (error) {
      throw atLine(line, error);
    }
  }
}
