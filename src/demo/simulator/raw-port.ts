import { createServer, type Server, type Socket } from 'node:net';
import { type Fault, type Mechanism, MODEL, type SimulatedJob } from './mechanism.js';

const UEL = '\x1b%-12345X';
const CODES: Record<Fault, number> = { paper: 41102, jam: 40022, door: 40021, offline: 10002, toner: 40600 };

/** One connection that speaks PJL. */
class PjlConversation {
  private unread = '';
  private job: SimulatedJob | undefined;
  private data = '';
  private reportsDevice = false;
  private lastCode = 0;

  constructor(
    private readonly socket: Socket,
    private readonly mechanism: Mechanism,
  ) {
    const stopListening = mechanism.changed.listen(() => {
      if (this.reportsDevice && this.code() !== this.lastCode) this.status('USTATUS DEVICE');
    });
    socket.on('close', () => {
      stopListening();
      if (this.job) mechanism.cancel(this.job);
    });
  }

  private say(...lines: string[]): void {
    if (this.socket.writable) this.socket.write(`@PJL ${lines.join('\r\n')}\r\n\f`);
  }

  private code(): number {
    const { fault, isPrinting } = this.mechanism;
    return fault ? CODES[fault] : isPrinting ? 10023 : 10001;
  }

  private status(topic: string): void {
    this.lastCode = this.code();
    this.say(topic, `CODE=${this.lastCode}`, `ONLINE=${this.mechanism.fault ? 'FALSE' : 'TRUE'}`);
  }

  private async endJob(job: SimulatedJob): Promise<void> {
    let pages = 0;
    job.data = Buffer.from(this.data, 'latin1');
    job.onStart = () => this.say('USTATUS JOB', 'START', `NAME="${job.name}"`);
    job.onPage = (page) => {
      pages++;
      this.say('USTATUS PAGE', String(page));
    };
    const result = await this.mechanism.print(job);
    if (result === 'dropped') return void this.socket.end();
    const outcome = `RESULT=${result === 'printed' ? 'OK' : 'USER_CANCELED'}`;
    this.say('USTATUS JOB', 'END', `NAME="${job.name}"`, `PAGES=${pages}`, outcome);
  }

  private obey(command: string): void {
    if (command.startsWith('ECHO')) this.say(command);
    else if (command === 'INFO ID') this.say(command, `"${MODEL}"`);
    else if (command === 'INFO STATUS') this.status(command);
    else if (command === 'INFO PAGECOUNT') this.say(command, String(this.mechanism.pages.length));
    else if (command === 'USTATUS DEVICE=ON') this.reportsDevice = true;
    else if (command.startsWith('EOJ') && this.job) void this.endJob(this.job);
    else if (command.startsWith('JOB')) {
      const firstPage = Number(/START=(\d+)/.exec(command)?.[1] ?? 1);
      this.job = { name: /NAME="(.*?)"/.exec(command)?.[1] ?? '', data: Buffer.alloc(0), firstPage };
      this.data = '';
    }
  }

  read(text: string): void {
    const sections = (this.unread + text).split(UEL);
    this.unread = sections.pop() ?? '';
    for (const section of sections) {
      const commands = /^(@PJL[^\n]*\n)*/.exec(section)?.[0] ?? '';
      for (const line of commands.split('\n')) this.obey(line.slice('@PJL'.length).trim());
      this.data += section.slice(commands.length);
    }
  }
}

/** A raw port. A connection that does not start with PJL is one job, and is told nothing. */
export function rawPort(mechanism: Mechanism, speaksPjl: boolean): Server {
  return createServer({ allowHalfOpen: true }, (socket) => {
    const chunks: Buffer[] = [];
    let conversation: PjlConversation | undefined;
    socket.on('error', () => {});
    socket.on('data', (chunk: Buffer) => {
      const text = chunk.toString('latin1');
      if (speaksPjl && chunks.length === 0 && text.startsWith(UEL))
        conversation ??= new PjlConversation(socket, mechanism);
      if (conversation) conversation.read(text);
      else chunks.push(chunk);
    });
    socket.on('end', () => {
      if (chunks.length > 0) void mechanism.print({ name: '', data: Buffer.concat(chunks) });
      socket.end();
    });
  });
}
