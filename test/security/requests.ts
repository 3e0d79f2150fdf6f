import { Commands } from '#engine/cl/commands.js';
import { handleRequest } from '#src/server/handle-request.js';

/** All that a command writes to the terminal of someone who runs it over SSH or from a shell. */
export async function printedBy({ site }, source, { json = false, user = 'QSECOFR' } = {}) {
  let printed = '';
  const write = async (text) => {
    printed += text;
  };
  const channel = { output: { out: write, err: write }, signal: site.stopping, caller: { user, via: 'ssh' } };
  await handleRequest(site, { kind: 'command', source, json }, channel);
  return printed;
}

export const commandsOf = ({ site }) => site.use(Commands).all();

/** Those that only show something. */
export const displaysOf = (opened) => commandsOf(opened).filter(({ name }) => /^(WRK|DSP|FND|WHY)/.test(name));

/** The keywords of a command whose type, or a part of it, has that in the JSON of its shape. */
export function keywordsWith({ params }, mark) {
  return Object.keys(params).filter((keyword) => JSON.stringify(params[keyword].type.shape).includes(mark));
}
