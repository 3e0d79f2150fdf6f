import { definition } from '../cl/definitions/definition.js';
import { description, param } from '../cl/param.js';
import * as type from '../cl/types.js';
import { requireSpecial } from '../security/authority.js';
import { sealSecret } from '../security/secrets.js';
import { account, jobClass } from './mvs-names.js';

export const ftpHosts = definition({
  type: '*FTPHOST',
  noun: 'FTP host',
  help: 'An FTP host is a mainframe that reports and data sets are exchanged with, with the sign-on to use there. Its owner alone can use the stored password.',
  keyword: 'HOST',
  suffix: 'FTPHOST',
  attributes: {
    ADDRESS: param(type.text(253, { hint: 'Name or address', keepsCase: true }), {
      prompt: 'Mainframe host',
      help: 'Its name or IP address.',
      required: true,
    }),
    USER: param(type.orSpecial(type.text(64, { keepsCase: true }), '*NONE'), {
      prompt: 'Mainframe user id',
      help: 'With *NONE, each command must give one.',
      default: '*NONE',
    }),
    PASSWORD: param(type.orSpecial(type.secret(), '*NONE'), {
      prompt: 'Mainframe password',
      help: 'It is stored encrypted. With *NONE, each command must give one.',
      default: '*NONE',
      seal: sealSecret,
    }),
    PORT: param(type.integer(1, 65_535), { prompt: 'Port', help: 'The port of its FTP server.', default: '21' }),
    SECURE: param(type.choice('*NONE', '*TLS', '*IMPLICIT'), {
      prompt: 'Secure connection',
      help: '*TLS upgrades the connection, and *IMPLICIT starts with TLS. Both check the certificate. With *NONE the password and the reports cross the network unencrypted.',
      default: '*NONE',
    }),
    TEXT: description,
    CACERT: param(type.orSpecial(type.path, '*NONE'), {
      prompt: 'Certificate to trust',
      help: "A stream file with the host's own certificate, or its issuer's, as PEM. It must belong to the owner of the FTP host or to a user with *ALLOBJ. With *NONE the public authorities are trusted.",
      default: '*NONE',
      additional: true,
    }),
    JOBACCT: param(type.orSpecial(account, '*NONE'), {
      prompt: 'Job accounting information',
      help: 'For the JOB statement that Greenbar writes for XVSAM, and for JCL that has none.',
      default: '*NONE',
      additional: true,
    }),
    JOBCLASS: param(jobClass, {
      prompt: 'Job class',
      help: 'CLASS on that statement.',
      default: 'A',
      additional: true,
    }),
    MSGCLASS: param(jobClass, {
      prompt: 'Message class',
      help: 'MSGCLASS on that statement. It must be a held class, or the job may be gone before its return code is read.',
      default: 'H',
      additional: true,
    }),
  },
  listed: { ADDRESS: 24, USER: 10, TEXT: 24 },

  authorize(action, session, host) {
    if (action === 'display') return;
    // Otherwise any user could have Greenbar connect to any machine that it can reach.
    requireSpecial(session, `${action} an FTP host`, '*IOSYSCFG');
    // Whoever changes the address is sent the stored password.
    if (action === 'change' && host.owner !== session.user) {
      requireSpecial(session, "change another user's FTP host", '*ALLOBJ');
    }
  },
});
