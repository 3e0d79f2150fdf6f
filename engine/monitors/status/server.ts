import { createServer } from 'node:http';
import { explain } from '../../core/explain.js';
import { type Address, type Listener, listen } from '../../core/listen.js';
import { log } from '../../core/log.js';
import type { Site } from '../../core/site.js';
import { WaysIn } from '../../intake/listeners.js';
import { metricsText } from './metrics.js';

const PLAIN = 'text/plain; charset=utf-8';
const PATIENCE = 10_000;

interface Answer {
  status: number;
  type: string;
  body: string;
}

/** Whether the site can take a file. A printer that has stopped is no reason to restart it or to send elsewhere. */
function health(site: Site): Answer {
  const outcomeOf = (check: () => unknown): string => {
    try {
      check();
      return 'ok';
    } catch {
      return 'failing';
    }
  };
  const checks = {
    serving: site.isServing && !site.stopping.aborted ? 'ok' : 'failing',
    database: outcomeOf(() => site.db.value('SELECT 1 FROM queue_states LIMIT 1')),
    disk: outcomeOf(() => site.db.reserve.requireRoom()),
  };
  const ok = Object.values(checks).every((outcome) => outcome === 'ok');
  return { status: ok ? 200 : 503, type: 'application/json', body: `${JSON.stringify({ ok, checks })}\n` };
}

function answer(site: Site, method = '', url = ''): Answer {
  const [path] = url.split('?');
  if (method !== 'GET' && method !== 'HEAD') return { status: 405, type: PLAIN, body: 'Use GET.\n' };
  if (path === '/health') return health(site);
  if (path !== '/metrics') return { status: 404, type: PLAIN, body: 'This port has /metrics and /health.\n' };
  try {
    return { status: 200, type: 'text/plain; version=0.0.4; charset=utf-8', body: metricsText(site) };
  } catch (error) {
    log.error(`Metrics: ${explain(error).text}`);
    return { status: 500, type: PLAIN, body: "The server's log has the cause.\n" };
  }
}

export function listenForMetrics(site: Site, address: Address): Promise<Listener> {
  const server = createServer({ requestTimeout: PATIENCE, headersTimeout: PATIENCE }, (request, response) => {
    const { status, type, body } = answer(site, request.method, request.url);
    response.writeHead(status, { 'content-type': type, 'cache-control': 'no-store', allow: 'GET, HEAD' }).end(body);
  });
  server.maxConnections = 100;
  server.on('connection', (socket) => site.use(WaysIn).admits('METRICS', socket));
  return listen(server, 'metrics', address);
}
