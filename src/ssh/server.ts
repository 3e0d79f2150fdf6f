import { setMaxListeners } from 'node:events';
import { createServer } from 'node:net';
import ssh2, { type Connection, type Server } from 'ssh2';
import { Definitions } from '../../engine/cl/definitions/definitions.js';
import type { Cancel } from '../../engine/core/clock.js';
import { reasonOf } from '../../engine/core/explain.js';
import { type Address, type Listener, listen } from '../../engine/core/listen.js';
import { log } from '../../engine/core/log.js';
import type { Site } from '../../engine/core/site.js';
import { addressOf, plainAddress, reportRefusal } from '../../engine/intake/door.js';
import { WaysIn } from '../../engine/intake/listeners.js';
import { Audit } from '../../engine/security/audit/audit.js';
import { userProfiles } from '../../engine/security/profiles.js';
import { SignOn } from '../../engine/security/sign-on.js';
import { tooManyWrongPasswords, WrongPasswords } from '../../engine/security/wrong-passwords.js';
import { hostKey } from '../../engine/writers/remote/site-keys.js';
import { formatMessage } from '../output.js';
import { isAccepted } from './authenticate.js';
import { serveChannel } from './channel.js';
import { Usage } from './usage.js';

const TIME_TO_SIGN_ON = 120_000;
const MOST_WRONG_PASSWORDS = 5;

/** An operator must be able to sign on to a full disk, so a failure goes to the server's log. */
function audit(site: Site, by: string, action: string, detail: string, address: string): void {
  try {
    site.use(Audit).record({ by, action, detail, origin: `ssh ${address}` });
  } catch (error) {
    log.error(`Not in the audit log: ${by} ${action} from ${address}: ${reasonOf(error)}`);
  }
}

/** People type their password in place of their name, so a name that is no profile's is not kept. */
function knownName(site: Site, claimed: string): string {
  return site.use(Definitions).find(userProfiles, claimed.toUpperCase())?.name ?? '*UNKNOWN';
}

function serveConnection(site: Site, connection: Connection, address: string, onSignOn: () => void): void {
  const signOn = site.use(SignOn);
  const guesses = site.use(WrongPasswords);
  const peer = plainAddress(address);
  const disconnected = new AbortController();
  setMaxListeners(0, disconnected.signal);
  let user = '';
  let method = '';
  let wrongPasswords = 0;
  // A client offers each of its keys in turn, so they count once, and only if it never gets in.
  let keyRefusedFor: string | undefined;
  const refuse = (name: string, how: string): void => {
    log.warn(`SSH sign-on as ${name} from ${address} refused.`);
    audit(site, name, 'refused', `Sign-on by ${how}`, address);
  };
  connection.on('error', () => {}); // A client that breaks off is no fault of the server's.
  connection.on('close', () => {
    disconnected.abort();
    if (keyRefusedFor && !site.stopping.aborted) refuse(keyRefusedFor, 'key');
  });

  connection.on('authentication', async (attempt) => {
    const isPassword = attempt.method === 'password';
    const wasBarred = guesses.isBarred(peer);
    const check = (): Promise<boolean> => isAccepted(signOn, attempt);
    if (await (isPassword ? guesses.attempt(peer, check) : check())) {
      user = attempt.username.toUpperCase();
      method = attempt.method === 'password' ? 'password' : 'key';
      return attempt.accept();
    }
    if (isPassword) refuse(knownName(site, attempt.username), 'password');
    if (attempt.method === 'publickey') keyRefusedFor = knownName(site, attempt.username);
    const isBarred = guesses.isBarred(peer);
    if (isPassword && isBarred && !wasBarred)
      reportRefusal(site, 'SSH', `SSH sign-on from ${peer}`, tooManyWrongPasswords());
    if (isPassword && (isBarred || ++wrongPasswords >= MOST_WRONG_PASSWORDS)) return void connection.end();
    attempt.reject(isBarred ? ['publickey'] : ['publickey', 'password']);
  });

  connection.on('ready', () => {
    onSignOn();
    keyRefusedFor = undefined;
    audit(site, user, 'connected', `Sign-on by ${method}`, address);
    const caller = { user, via: 'ssh' as const, address };
    const stopWatching = site.use(Definitions).changed.listen(({ type, name }) => {
      if (type !== userProfiles.type || name !== caller.user || signOn.isEnabled(name)) return;
      disconnected.abort();
      setImmediate(() => connection.end());
    });
    connection.on('close', stopWatching);
    const usage = new Usage(site, () => connection.end());
    connection.on('close', () => usage.inactivity.stop());
    connection.on('session', (accept, reject) => {
      if (disconnected.signal.aborted || usage.isFull) return reject();
      serveChannel(site, usage.add(accept()), caller, disconnected.signal, usage);
    });
  });
}

export async function listenForSsh(site: Site, address: Address): Promise<Listener> {
  // By peer. It is set on the socket, since ssh2 knows of a connection only once the client has spoken.
  const deadlines = new Map<string, Cancel>();
  const hostKeys = [await hostKey(site.directory)];
  const serverWith = (banner?: string): Server =>
    new ssh2.Server({ hostKeys, ident: 'Greenbar', banner }, (connection, { ip, port }) =>
      serveConnection(site, connection, ip, () => deadlines.get(`${ip} ${port}`)?.()),
    );
  // A banner is the only way to tell someone why, before they have signed on, and ssh2 has one to a server.
  const [usual, forBarred] = [serverWith(), serverWith(formatMessage(tooManyWrongPasswords().escape))];
  const listener = await listen(
    createServer({ noDelay: true, keepAlive: true }, (socket) => {
      if (!site.use(WaysIn).admits('SSH', socket)) return;
      const peer = `${socket.remoteAddress} ${socket.remotePort}`;
      const cancel = site.clock.after(TIME_TO_SIGN_ON, () => socket.destroy());
      deadlines.set(peer, cancel);
      socket.on('close', () => {
        cancel();
        deadlines.delete(peer);
      });
      const ssh = site.use(WrongPasswords).isBarred(addressOf(socket)) ? forBarred : usual;
      ssh.injectSocket(socket);
    }),
    'ssh',
    address,
  );
  // Sessions get a moment to put their terminals back.
  return { port: listener.port, close: () => new Promise(setImmediate).then(listener.close) };
}
