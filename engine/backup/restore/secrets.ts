import { counted, type Message, warning } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { openWithKey, SEALED_SECRET, Secrets } from '../../security/secrets.js';

const sealedIn = (json: string): string[] => json.match(SEALED_SECRET) ?? [];

export const holdsSealedSecret = (value: unknown): boolean => sealedIn(JSON.stringify(value)).length > 0;

function opens(site: Site, sealed: string): boolean {
  try {
    site.use(Secrets).open(sealed);
    return true;
  } catch {
    return false;
  }
}

function lostWarning(count: number): Message[] {
  if (count === 0) return [];
  return [
    warning('GBR3826', `${counted(count, 'stored password')} cannot be decrypted here.`, {
      cause:
        'They need the secrets.key of the site that saved them, which only an encrypted SAVSITE or SAVSYSINF holds.',
      remedy: 'Enter those of mail, printers, hosts and volumes again. Sign-on passwords are not affected.',
    }),
  ];
}

/** For a restored site. */
export function lostSecrets(site: Site): Message[] {
  const sql = `SELECT attributes AS json FROM definitions UNION ALL SELECT value FROM settings
    UNION ALL SELECT password FROM address_entries UNION ALL SELECT plan FROM schedule_entries`;
  const sealed = site.db.all<{ json: string }>(sql).flatMap(({ json }) => sealedIn(json));
  return lostWarning(sealed.filter((each) => !opens(site, each)).length);
}

/** Seals under this site's key whatever secrets in some plain data were sealed under the saving site's. */
export async function resealed<Data>(
  site: Site,
  data: Data,
  savedKey: Buffer | undefined,
): Promise<{ data: Data; warnings: Message[] }> {
  const json = JSON.stringify(data);
  const fresh = new Map<string, string>();
  let lost = 0;
  for (const sealed of new Set(sealedIn(json))) {
    if (opens(site, sealed)) continue;
    const secret = savedKey && openWithKey(savedKey, sealed);
    if (secret === undefined) lost++;
    else fresh.set(sealed, await site.use(Secrets).seal(secret));
  }
  const changed = json.replace(SEALED_SECRET, (sealed) => fresh.get(sealed) ?? sealed);
  return { data: JSON.parse(changed), warnings: lostWarning(lost) };
}
