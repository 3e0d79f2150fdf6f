import { closing, connectTo, RAW_PORT } from '../connection.js';
import type { Destination, PrinterReport } from '../driver.js';
import { conditionOf, onReplies, pjl, UEL } from './replies.js';

const ANSWER_TIME = 3000;
const LAST_WORD = 'GREENBAR';

/** Asks a raw port in PJL. Returns nothing if it takes the connection and does not answer. */
export async function askByPjl(destination: Destination): Promise<PrinterReport | undefined> {
  const socket = await connectTo(destination, RAW_PORT);
  const closed = closing(socket);
  let report: PrinterReport | undefined;
  onReplies(socket, (reply) => {
    report ??= { state: 'unknown', faults: [], warnings: [] };
    if (reply.topic === 'INFO ID') report.model = reply.words[0];
    if (reply.topic === 'INFO PAGECOUNT') {
      const count = Number(reply.values.PAGECOUNT ?? reply.words[0]);
      if (Number.isInteger(count)) report.pageCount = count;
    }
    if (reply.topic === 'INFO STATUS') {
      const { fault, warning, isPrinting } = conditionOf(reply);
      report.state = fault ? 'stopped' : isPrinting ? 'printing' : 'ready';
      if (fault) report.faults.push(fault);
      if (warning) report.warnings.push(warning);
    }
    if (reply.topic === `ECHO ${LAST_WORD}`) socket.destroy();
  });
  socket.write(UEL + pjl('INFO ID', 'INFO STATUS', 'INFO PAGECOUNT', `ECHO ${LAST_WORD}`) + UEL);
  await closed.finally(destination.site.clock.after(ANSWER_TIME, () => socket.destroy()));
  return report;
}
