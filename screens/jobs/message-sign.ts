import { Definitions } from '../../engine/cl/definitions/definitions.js';
import type { Session } from '../../engine/cl/session.js';
import { SystemValues } from '../../engine/cl/system-values.js';
import { widthOf } from '../../engine/core/text.js';
import { MessageQueues, OPERATOR_QUEUE } from '../../engine/jobs/message-queues.js';
import { QSYSNAME } from '../../engine/jobs/system-values.js';
import { hasSpecial } from '../../engine/security/authority.js';
import { CAUTION, type Canvas } from '../display/canvas.js';

const HELP = {
  title: 'Message waiting',
  paragraphs: [
    'You have a message that you have not seen, or one waits for your reply. DSPMSG shows yours.',
    'An operator also sees this sign while a message on QSYSOPR waits for a reply. DSPMSG QSYSOPR shows those.',
  ],
};

/** The right end of every title line: the message-waiting sign and the system's name. */
export class MessageSign {
  /** A screen is drawn at every key, so these are read again only when something has changed. */
  private known: { isLit: boolean; systemName: string } | undefined;

  constructor(
    private readonly session: Session,
    redraw: () => void,
  ) {
    const { site, ended } = session;
    for (const topic of [
      site.use(MessageQueues).changed,
      site.use(SystemValues).changed,
      site.use(Definitions).changed,
    ]) {
      const stop = topic.listen(() => {
        this.known = undefined;
        redraw();
      });
      ended.listen(stop);
    }
  }

  private read(): { isLit: boolean; systemName: string } {
    const { site, user } = this.session;
    const queues = site.use(MessageQueues);
    const isOperatorAsked = queues.unanswered(OPERATOR_QUEUE) > 0 && hasSpecial(this.session, '*JOBCTL');
    return {
      isLit: queues.hasUnseen(user) || queues.unanswered(user) > 0 || isOperatorAsked,
      systemName: site.use(SystemValues).get(QSYSNAME),
    };
  }

  get state(): { isLit: boolean; systemName: string } {
    this.known ??= this.read();
    return this.known;
  }

  /** Beside a long title it is the two letters that a 5250 shows. Without a title it stands in the corner. */
  draw(canvas: Canvas, title: string | undefined): void {
    const { isLit, systemName } = this.state;
    if (title !== undefined) canvas.right(1, systemName);
    if (!isLit) return;
    const end = canvas.columns - (title === undefined ? 0 : systemName.length + 1);
    const room = title === undefined ? 0 : end - Math.ceil((canvas.columns + widthOf(title)) / 2) - 2;
    const text = room >= HELP.title.length ? HELP.title : 'MW';
    canvas.put(1, end - text.length, text, { ...CAUTION, reverse: true });
    canvas.help({ row: 1, column: end - text.length, width: text.length }, HELP);
  }
}
