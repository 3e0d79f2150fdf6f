import ssh2, { type AuthContext, type PublicKeyAuthContext } from 'ssh2';
import type { SignOn } from '../../engine/security/sign-on.js';

function isSignedByKey({ key, signature, blob, hashAlgo }: PublicKeyAuthContext): boolean {
  const parsed = ssh2.utils.parseKey(`${key.algo} ${key.data.toString('base64')}`);
  return (
    !(parsed instanceof Error) &&
    signature !== undefined &&
    blob !== undefined &&
    parsed.verify(blob, signature, hashAlgo) === true
  );
}

/** Whether one attempt to sign on is good. */
export async function isAccepted(signOn: SignOn, attempt: AuthContext): Promise<boolean> {
  const user = attempt.username.toUpperCase();
  if (attempt.method === 'password') return signOn.acceptsPassword(user, attempt.password);
  if (attempt.method !== 'publickey' || !signOn.knowsKey(user, attempt.key.data)) return false;
  // With no signature the client only asks whether the key would do, and a yes does not sign it on.
  return attempt.signature === undefined || isSignedByKey(attempt);
}
