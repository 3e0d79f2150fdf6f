// The capped process. A parser may take its input or refuse it with a message. All else is a fault.
import { logTo } from '#engine/core/log.js';
import { Failure } from '#engine/core/messages.js';
import { TARGETS } from './targets.mjs';

const logged = [];
logTo((line) => line.startsWith('error') && logged.push(line));

async function attempt({ target, bytes, options }) {
  try {
    return { outcome: (await TARGETS[target](bytes, options)) ?? 'read' };
  } catch (error) {
    const isRefusal = error instanceof Failure && !['GBR0001', 'GBR0004', 'GBR0013'].includes(error.escape.id);
    return isRefusal ? { outcome: `${error.escape.id} ${error.escape.text}` } : { fault: error.stack };
  }
}

process.on('message', async (request) => {
  const reply = await attempt(request);
  process.send(logged.length > 0 ? { fault: logged.splice(0).join('') } : reply);
});
process.on('disconnect', () => process.exit());
