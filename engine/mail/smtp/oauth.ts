import { reasonOf } from '../../core/explain.js';
import type { Site } from '../../core/site.js';
import { Secrets } from '../../security/secrets.js';
import { type SmtpSettings, smtpSettings, storeSmtpSettings } from './settings.js';

interface TokenReply {
  access_token?: string;
  refresh_token?: string;
  expires_in?: number;
  error?: string;
  error_description?: string;
}

const TIME_LIMIT = 30_000;
/** A token is not used in its last minute. */
const MARGIN = 60_000;

const identityOf = ({ TOKENURL, CLIENTID, SECRET, REFRESH, SCOPE }: SmtpSettings): string =>
  JSON.stringify([TOKENURL, CLIENTID, SECRET, REFRESH, SCOPE]);

/** Gets OAuth 2 access tokens. nodemailer's own client knows neither client credentials nor changing refresh tokens. */
export class AccessTokens {
  private held: { identity: string; token: string; expiresAt: number } | undefined;

  constructor(private readonly site: Site) {}

  /** For when the server has refused the token. */
  forget(): void {
    this.held = undefined;
  }

  /** If the provider issues a new refresh token, `settings` gets it. */
  async tokenFor(settings: SmtpSettings, signal: AbortSignal): Promise<string> {
    const { site } = this;
    if (this.held?.identity === identityOf(settings) && this.held.expiresAt > site.clock.elapsed())
      return this.held.token;
    const reply = await this.request(settings, signal);
    if (!reply.access_token) {
      throw new Error(`the token server said ${[reply.error, reply.error_description].filter(Boolean).join(': ')}`);
    }
    if (reply.refresh_token && settings.REFRESH !== '*NONE') {
      const REFRESH = await site.use(Secrets).seal(reply.refresh_token);
      if (smtpSettings(site).REFRESH === settings.REFRESH) storeSmtpSettings(site, { REFRESH });
      settings.REFRESH = REFRESH;
    }
    const expiresAt = site.clock.elapsed() + Number(reply.expires_in ?? 0) * 1000 - MARGIN;
    this.held = { identity: identityOf(settings), token: reply.access_token, expiresAt };
    return reply.access_token;
  }

  private async request(settings: SmtpSettings, signal: AbortSignal): Promise<TokenReply> {
    const secrets = this.site.use(Secrets);
    const fields = {
      grant_type: settings.REFRESH === '*NONE' ? 'client_credentials' : 'refresh_token',
      client_id: settings.CLIENTID,
      client_secret: secrets.open(settings.SECRET),
      refresh_token: secrets.open(settings.REFRESH),
      scope: settings.SCOPE,
    };
    // Node 20 may collect an AbortSignal.timeout that only AbortSignal.any refers to, and it then never fires.
    const limit = new AbortController();
    setTimeout(() => limit.abort(new Error('there was no answer')), TIME_LIMIT).unref();
    const response = await fetch(settings.TOKENURL, {
      method: 'POST',
      body: new URLSearchParams(Object.entries(fields).filter(([, value]) => value !== '*NONE')),
      // A redirect would take the secrets to a place that no one chose.
      redirect: 'error',
      signal: AbortSignal.any([signal, limit.signal]),
    }).catch((error: Error) => {
      throw new Error(`no token, as ${reasonOf(error.cause ?? error)}`);
    });
    const reply = (await response.json().catch(() => undefined)) as TokenReply | undefined;
    return reply?.access_token || reply?.error ? reply : { error: `HTTP ${response.status}, with no token` };
  }
}
