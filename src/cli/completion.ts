// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are shell code
import type { Command, Option } from 'commander';
import { engineCommands } from '../../engine/engine.js';
import { standardOutput } from '../output.js';

const visible = ({ hidden }: Option): boolean => !hidden;
const flagsOf = ({ options }: Command): string[] => options.filter(visible).flatMap(({ long }) => long ?? []);

function valueCases(program: Command): string[] {
  const options = [program, ...program.commands].flatMap((command) => command.options.filter(visible));
  const cases = options.flatMap(({ long, argChoices, required }) => {
    if (!required) return [];
    return `    ${long}) ${argChoices ? `offer '${argChoices.join(' ')}'; ` : ''}return ;;`;
  });
  return [...new Set(cases)];
}

/** A script that completes subcommands, flags, their choices and the names of CL commands. */
function completionScript(shell: string, program: Command, clCommands: readonly string[]): string {
  const common = [...flagsOf(program), '--help'];
  const names = program.commands.map((command) => command.name());
  const flagCases = program.commands.map(
    (command) => `      ${command.name()}) offer '${[...flagsOf(command), ...common].join(' ')}' ;;`,
  );
  const script = [
    ...(shell === 'zsh' ? ['autoload -U +X bashcompinit && bashcompinit'] : []),
    '_greenbar_offer() { COMPREPLY=($(compgen -W "$1" -- "${2-$word}")); }',
    '_greenbar() {',
    '  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD-1]} action= at',
    '  for ((at = COMP_CWORD - 1; at > 0; at--)); do',
    `    case \${COMP_WORDS[at]} in ${names.join('|')}) action=\${COMP_WORDS[at]} ;; esac`,
    '  done',
    '  case $before in',
    ...valueCases(program),
    '  esac',
    '  if [[ $word == -* ]]; then',
    '    case $action in',
    ...flagCases,
    `      *) offer '${common.join(' ')}' ;;`,
    '    esac',
    `  elif [[ -z $action ]]; then offer '${names.join(' ')}'`,
    `  elif [[ $before == completion ]]; then offer 'bash zsh'`,
    `  elif [[ $before == cl ]]; then offer '${clCommands.join(' ')}' "$(printf %s "$word" | tr -d "'" | tr a-z A-Z)"`,
    '  fi',
    '}',
    'complete -o default -F _greenbar greenbar',
  ];
  return `${script.join('\n').replaceAll(" offer '", " _greenbar_offer '")}\n`;
}

export async function printCompletion(shell: string, program: Command): Promise<number> {
  const names = engineCommands().map(({ name }) => name);
  await standardOutput.out(completionScript(shell, program, names.sort()));
  return 0;
}
