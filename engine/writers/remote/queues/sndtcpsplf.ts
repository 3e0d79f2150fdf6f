import { command } from '../../../cl/command.js';
import { param } from '../../../cl/param.js';
import * as type from '../../../cl/types.js';
import { completion, counted, Failure, warning } from '../../../core/messages.js';
import { requireFileUse } from '../../../spool/authority.js';
import { Trail } from '../../../spool/desk/trail.js';
import { FILE_PARAMS, namedFile } from '../../../spool/naming.js';
import { hostName, LPR_PARAMS, remoteHostOf } from '../../../spool/network-params.js';
import { Spool } from '../../../spool/spool.js';
import { describeFile } from '../../../spool/spooled-file.js';
import { remoteQueueOf, sendFile } from './send-file.js';

const { RMTSYS, RMTPRTQ, DESTTYPE, ...sharedParams } = LPR_PARAMS;

export const SNDTCPSPLF = command({
  name: 'SNDTCPSPLF',
  title: 'Send TCP/IP Spooled File',
  help: 'Sends one spooled file to an LPD server now, with all its copies.',
  params: {
    RMTSYS: param(type.orSpecial(hostName, '*INTNETADR'), { prompt: RMTSYS.prompt, help: RMTSYS.help, required: true }),
    PRTQ: { ...RMTPRTQ, default: undefined, required: true },
    ...FILE_PARAMS,
    DESTTYP: DESTTYPE,
    ...sharedParams,
    DLTSPLF: param(type.yesOrNo, {
      prompt: 'Delete file after sending',
      help: 'With *YES the file is deleted once the server has it.',
      default: '*NO',
    }),
  },
  positional: 3,

  async run(args, { site, session, signal, say }) {
    const target = { ...args, RMTPRTQ: args.PRTQ, DESTTYPE: args.DESTTYP };
    const place = `${remoteQueueOf(target)} at ${remoteHostOf(target)}`;
    const file = namedFile(args, session, 'read');
    if (args.DLTSPLF) requireFileUse(session, file, 'control');
    if (file.isOpen) {
      throw new Failure('GBR2955', `${describeFile(file)} not sent: it is still being written.`, {
        cause: 'Only a part of it would go.',
        remedy: 'Send it when it is complete.',
      });
    }
    let sent = 0;
    const result = await sendFile(site, file, target, {
      copies: file.copiesLeft,
      signal,
      warn: (text) => say(warning('GBR2956', text)),
      onAccepted(copies) {
        sent += copies;
        site.use(Trail).add(file.id, session.user, 'sent', `By LPR to ${place}`);
      },
    });
    if (result.kind !== 'accepted') {
      const mayHavePrinted = result.kind === 'interrupted' || result.kind === 'uncertain';
      throw new Failure('TCP3701', `${describeFile(file)} not sent. ${result.reason}`, {
        cause: `The server took ${counted(sent, 'copy', 'copies')}.${mayHavePrinted ? ' It may have printed more.' : ''}`,
        remedy: 'Check the host, the port and the name of the queue. The file is still here.',
      });
    }
    const spool = site.use(Spool);
    if (args.DLTSPLF && spool.find(file.id)) spool.apply(file.id, 'delete', session.user);
    say(completion('GBR2957', `${describeFile(file)} sent to ${place}${args.DLTSPLF ? ', and deleted' : ''}.`));
  },
});
