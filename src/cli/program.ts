import { createRequire } from 'node:module';
import { Argument, Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { explain } from '../../engine/core/explain.js';
import { dataDirectory } from '../attach/data-directory.js';
import { failedJson, formatMessage, standardOutput } from '../output.js';
import { type InputFlags, parseChannels } from './input.js';

const WRONG_USAGE = 2;

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

const port = (text: string): number | 'off' => (text === 'off' ? text : wholeNumber(0, 65_535)(text));

function withInputFlags(command: Command): Command {
  const formats = ['auto', 'text', 'fcfc', 'prtctl', 'machine', 'scs', 'afp', 'html', 'pdf', 'ps', 'pcl', 'zpl', 'raw'];
  return command
    .addOption(new Option('--from <format>', 'the format of the input').choices(formats).default('auto'))
    .option('--ccsid <n>', 'the code page of the input, such as 37 or 1208', wholeNumber(1, 65_535))
    .option('--record-length <n>', 'the length of fixed-length records', wholeNumber(1, 32_767))
    .option('--page-length <n>', 'the lines on a page, for input that has no page breaks', wholeNumber(1, 255))
    .option('--channels <list>', 'the line of each carriage-control channel, such as 2=20,12=60', parseChannels);
}

/** Each action is loaded only when it is run, so that `greenbar cl` starts without loading the engine. */
function declare(program: Command, finish: (status: Promise<number>) => Promise<void>): void {
  const directory = (): string => dataDirectory(program.opts<{ data?: string }>().data);
  const requests = (): Promise<typeof import('./requests.js')> => import('./requests.js');

  program.action(async () => {
    if (program.args.length > 0) program.error(`error: unknown command '${program.args[0]}'`);
    await finish((await import('./terminal.js')).openTerminal(directory()));
  });

  program
    .command('serve')
    .description('run the spooler until SIGTERM')
    .option('--host <address>', 'the address to listen on (default: 127.0.0.1)')
    .option('--ssh <port>', 'the SSH port, 0 for any, or off (default: 2222)', port)
    .option('--lpd <port>', 'the LPD port, 0 for any, or off (default: 5515)', port)
    .option('--ipp <port>', 'the IPP port, 0 for any, or off (default: 8631)', port)
    .option('--metrics <port>', 'the port for metrics, 0 for any, or off (default: off)', port)
    .addOption(new Option('--while-attached', 'stop when the last terminal has left').hideHelp())
    .action(async (flags) => finish((await import('../server/serve.js')).serve(directory(), flags)));

  program
    .command('demo')
    .description('try Greenbar on a throw-away site with simulated printers')
    .action(async () => finish((await import('../demo/demo.js')).runDemo()));

  program
    .command('doctor')
    .description('check this machine and the site, and say what to fix')
    .option('--json', 'print the findings as JSON')
    .action(async (flags) => finish((await import('../doctor/doctor.js')).doctor(directory(), flags)));

  program
    .command('completion')
    .description('print a script that completes commands and flags; load it with: source <(greenbar completion bash)')
    .addArgument(new Argument('<shell>').choices(['bash', 'zsh']))
    .action(async (shell: string) => finish((await import('./completion.js')).printCompletion(shell, program)));

  program
    .command('cl')
    .description('run one CL command')
    .argument('<command...>', "such as 'WRKOUTQ OUTQ(QPRINT)'")
    .option('--json', 'print the result as JSON')
    .option('--user <name>', 'act as that profile, with its authority')
    .action(async (words: string[], flags) =>
      finish((await requests()).runCommand(directory(), words.join(' '), flags)),
    );

  program
    .command('run')
    .description('run a CL script')
    .argument('<script>', 'a file, or - for standard input')
    .option('--user <name>', 'act as that profile, with its authority')
    .action(async (path: string, flags) => finish((await requests()).runScriptFile(directory(), path, flags)));

  withInputFlags(program.command('submit'))
    .description('spool a file')
    .argument('<file>', 'a file, or - for standard input')
    .option('--outq <queue>', 'the output queue, as OUTQ or LIB/OUTQ (default: as routed, else QPRINT)')
    .option('--prtf <file>', 'a printer file, which routes it and gives it its attributes')
    .option('--name <name>', "the spooled file's name (default: from the file's)")
    .option('--user <name>', 'its owner (default: QSECOFR)')
    .option('--usrdta <text>', 'its user data')
    .option('--formtype <form>', 'its form type')
    .option('--hold', 'hold it')
    .option('--notify', 'tell its owner when it has printed')
    .option('--save', 'keep it after it has printed')
    .option('--json', "print the new file's row as JSON")
    .action(async (path: string, flags) => finish((await requests()).submitFile(directory(), path, flags)));

  withInputFlags(program.command('convert'))
    .description('convert a file, without a data directory')
    .argument('<in>', 'a file, or - for standard input')
    .argument('<out>', 'a file, or - for standard output')
    .addOption(new Option('--to <type>', 'the type of output (default: from the name of <out>)').choices(OUTPUT_TYPES))
    .option('--resources <dir>', 'a folder of the overlays, page segments and fonts that AFP input names')
    .addOption(
      new Option('--part <part>', 'for a table: its rows, its totals, or the lines in neither').choices([
        'detail',
        'totals',
        'other',
      ]),
    )
    .addOption(
      new Option('--date-format <order>', 'for a table: for dates that do not show it (default: mdy)').choices([
        'mdy',
        'dmy',
        'ymd',
      ]),
    )
    .addOption(
      new Option('--decimal <mark>', "for a table: the report's decimal mark (default: detected)").choices([
        'period',
        'comma',
      ]),
    )
    .option('--cjk-font <file>', "a font for CJK text in a PDF, or none (default: one of this machine's)")
    .action(async (input: string, output: string, flags: InputFlags & { to?: string }, command: Command) => {
      const to = flags.to ?? OUTPUT_TYPES.find((type) => output.toLowerCase().endsWith(`.${type}`));
      if (!to) command.error(`error: the name ${output} does not say what to convert to; give --to, as in --to pdf`);
      await finish((await import('./convert.js')).convertFile(input, output, { ...flags, to }));
    });
}

const OUTPUT_TYPES = ['pdf', 'txt', 'html', 'xlsx', 'csv', 'tsv', 'xml', 'json', 'pcl', 'ps'];

/** Returns the exit status: 0 for success, 1 for an escape message, 2 for wrong usage. */
export async function runProgram(argv: readonly string[]): Promise<number> {
  const { version } = createRequire(import.meta.url)('../../../package.json') as { version: string };
  const program = new Command('greenbar')
    .description('A print spooler with a green screen. With no command, it opens that screen.')
    .version(version)
    .option('--data <dir>', 'the data directory (default: $GREENBAR_DATA, or ~/.local/share/greenbar)')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('(greenbar --help shows the usage)')
    .exitOverride();
  let status = 0;
  declare(program, async (outcome) => {
    status = await outcome;
  });
  program.allowExcessArguments();
  try {
    await program.parseAsync(argv);
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_USAGE;
    const message = explain(error);
    if (argv.includes('--json')) process.stdout.write(failedJson(message));
    standardOutput.err(formatMessage(message));
    return 1;
  }
}
