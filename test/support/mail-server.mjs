// A real SMTP server on loopback, for tests and benchmarks.
import { generateKeyPairSync, sign } from 'node:crypto';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';

function der(tag, ...parts) {
  const body = Buffer.concat(parts);
  const length =
    body.length < 128
      ? [body.length]
      : body.length < 256
        ? [0x81, body.length]
        : [0x82, body.length >> 8, body.length & 255];
  return Buffer.concat([Buffer.from([tag, ...length]), body]);
}

/** A self-signed certificate for 127.0.0.1, made afresh so that no key is kept in the repository. */
function selfSigned() {
  const hex = (digits) => Buffer.from(digits, 'hex');
  const sequence = (...parts) => der(0x30, ...parts);
  const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const ecdsaWithSha256 = sequence(hex('06082a8648ce3d040302'));
  const name = sequence(der(0x31, sequence(hex('0603550403'), der(0x0c, Buffer.from('Test mail server')))));
  const validity = sequence(der(0x17, Buffer.from('200101000000Z')), der(0x18, Buffer.from('20991231000000Z')));
  const loopbackName = sequence(hex('0603551d11'), der(0x04, sequence(der(0x87, hex('7f000001')))));
  const key = publicKey.export({ type: 'spki', format: 'der' });
  const body = sequence(
    hex('a003020102020101'),
    ecdsaWithSha256,
    name,
    validity,
    name,
    key,
    der(0xa3, sequence(loopbackName)),
  );
  const signed = sequence(body, ecdsaWithSha256, der(0x03, hex('00'), sign('sha256', body, privateKey)));
  const cert = `-----BEGIN CERTIFICATE-----\n${signed.toString('base64').replace(/.{64}(?=.)/g, '$&\n')}\n-----END CERTIFICATE-----\n`;
  return { cert, key: privateKey.export({ type: 'pkcs8', format: 'pem' }) };
}

export const refusal = (responseCode, text) => Object.assign(new Error(text), { responseCode });

/** It needs STARTTLS and a sign-in as `mailer` with `s3cret`, or with its `token`. Tests set its hooks as they go. */
export async function startMailServer(options = {}) {
  const identity = selfSigned();
  const server = {
    certificate: identity.cert,
    messages: [],
    token: undefined,
    connections: 0,
    /** May return a refusal. */
    onRecipient: (_address) => undefined,
    /** Its answer to the message waits for this. */
    onMessage: async (_message) => {},
    keeps: true,
  };
  const smtp = new SMTPServer({
    ...identity,
    disableReverseLookup: true,
    authMethods: ['PLAIN', 'LOGIN', 'XOAUTH2'],
    closeTimeout: 1,
    onConnect(_session, done) {
      server.connections++;
      done();
    },
    onAuth({ username, password, accessToken }, _session, done) {
      const isRight = accessToken ? accessToken === server.token : password === 's3cret';
      done(isRight && username === 'mailer' ? null : refusal(535, 'Wrong user or password'), { user: username });
    },
    onRcptTo: ({ address }, _session, done) => done(server.onRecipient(address)),
    onData(stream, { envelope, secure }, done) {
      const take = async (parsed) => {
        const message = Object.assign(parsed, { envelope: envelope.rcptTo.map(({ address }) => address), secure });
        if (server.keeps) server.messages.push(message);
        await server.onMessage(message);
      };
      simpleParser(stream)
        .then(take)
        .then(() => done(), done);
    },
    ...options,
  });
  smtp.on('error', () => {});
  await new Promise((resolve) => smtp.listen(0, '127.0.0.1', resolve));
  return Object.assign(server, {
    port: smtp.server.address().port,
    dropConnections: () => smtp.connections.forEach((connection) => void connection._socket.destroy()),
    close: () => new Promise((resolve) => smtp.close(resolve)),
  });
}
