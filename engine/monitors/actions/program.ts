import { Commands } from '../../cl/commands.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { param } from '../../cl/param.js';
import { substituteCommand } from '../../cl/substitute-command.js';
import * as type from '../../cl/types.js';
import { Failure } from '../../core/messages.js';
import { checkTemplate } from '../../core/substitution/substitute.js';
import { CurrentJob } from '../../jobs/current-job.js';
import { exitProgramName, exitPrograms, runExitProgram } from '../../jobs/exit-programs.js';
import { redactCommand } from '../../security/audit/commands-wrapper.js';
import { fileRow } from '../../spool/spooled-file.js';
import { firstPageLines, valuesOf } from '../../spool/substitution.js';
import { action, type Step, type Turn } from './action.js';

async function commandFor({ context: { site, session }, file }: Turn, template: string): Promise<string> {
  const source = {
    now: session.use(CurrentJob).now(),
    values: valuesOf(file),
    lines: await firstPageLines(site, file.span),
  };
  return substituteCommand(site.use(Commands), template, source);
}

function exitStep(name: string): Step {
  return {
    key: 'exit program',
    text: `Call exit program ${name}`,
    async call({ context: { site, signal }, file, monitor }) {
      const input = {
        monitor,
        file: fileRow(file),
        key: file.extras.key ?? null,
        firstPage: await firstPageLines(site, file.span),
      };
      await runExitProgram(site, name, input, signal);
    },
  };
}

function commandStep(template: string): Step {
  return {
    key: 'command',
    text: `Run ${template.trim().split(/\s/, 1)[0]?.toUpperCase()}`,
    foresee: (turn) => commandFor(turn, template),
    // A command puts its own messages in the job log.
    call: async (turn) =>
      turn.context.site.use(Commands).run(await commandFor(turn, template), { ...turn.context, say() {} }),
  };
}

export const calling = action({
  attributes: {
    EXITPGM: param(type.orSpecial(exitProgramName, '*NONE'), {
      prompt: 'Exit program',
      help: "It gets the monitor's name, the file's attributes and its first page as JSON. Any exit status but 0 holds the file.",
      default: '*NONE',
      additional: true,
    }),
    CMD: param(type.orSpecial(type.commandString, '*NONE'), {
      prompt: 'Command to run',
      help: "Any CL command. ID(&ID) names the file, and other inserts go in apostrophes: MSG('&FILE for {AT,3,11,7}').",
      default: '*NONE',
    }),
  },

  check({ EXITPGM, CMD }, site) {
    if (EXITPGM !== '*NONE') site.use(Definitions).require(exitPrograms, EXITPGM);
    if (CMD === '*NONE') return;
    site.use(Commands).parse(CMD);
    checkTemplate(CMD.replaceAll("''", "'"));
    if (redactCommand(site, CMD) === CMD) return;
    throw new Failure('GBR3222', "A monitor's command may not hold a password.", {
      cause: 'It is stored, and shown, as it is written.',
      remedy: 'Put the password in an e-mail spec or a PDF option spec, and name that.',
      keyword: 'CMD',
    });
  },

  steps: ({ EXITPGM, CMD }) => [
    ...(EXITPGM === '*NONE' ? [] : [exitStep(EXITPGM)]),
    ...(CMD === '*NONE' ? [] : [commandStep(CMD)]),
  ],
});
