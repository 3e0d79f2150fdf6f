import { LPD_PORT, sendByLpr } from '../remote/lpr-client.js';
import { connectTo } from './connection.js';
import { type Driver, hostOf } from './driver.js';

/** `lpd://host/queue`: the server's acknowledgement says that it has the job, and is all that LPD tells. */
export const lprDriver: Driver = {
  name: 'LPR',
  takesCopies: ({ attributes }) => attributes.LPRCOPIES === '*ONEJOB',

  async print({ site, uri, signal, user, jobName, file, copies, data, handOver }) {
    const result = await sendByLpr(site, {
      host: hostOf(uri),
      port: Number(uri.port || LPD_PORT),
      queue: decodeURIComponent(uri.pathname.slice(1)),
      title: file?.name ?? jobName,
      user,
      copies,
      copiesAs: 'lines',
      signal,
      bytes: () => data().bytes(),
      beforeData: () => handOver(''),
    });
    if (result.kind === 'accepted') return { kind: 'printed', copies };
    // A print server in a printer prints as it receives, so a broken job may have printed in part.
    return result.kind === 'interrupted' ? { ...result, kind: 'uncertain' } : result;
  },

  async inspect(destination) {
    (await connectTo(destination, LPD_PORT)).destroy();
    return { state: 'unknown', faults: [], warnings: [] };
  },
};
