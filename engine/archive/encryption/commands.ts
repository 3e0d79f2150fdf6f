import { rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { type Context, command } from '../../cl/command.js';
import { orSame, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { DetailsView } from '../../cl/views/details.js';
import { formatDateTime, isoTime } from '../../core/dates.js';
import { Encryption } from '../../core/encryption/encryption.js';
import { DEFAULT_KEY_FILE } from '../../core/encryption/key-file.js';
import { keyFileOf } from '../../core/encryption/state.js';
import { completion, counted, Failure, warning } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { requireLocalAdministrator } from '../../security/local-administrator.js';
import { checkKeyPlace } from './key-place.js';
import { resumeConversion } from './resume.js';

function keyFileAsked({ site, session }: Context, KEYFILE: string | undefined): string | undefined {
  if (KEYFILE === undefined) return undefined;
  const keyFile = KEYFILE === '*DATADIR' ? DEFAULT_KEY_FILE : KEYFILE;
  if (keyFile === site.use(Encryption).state.keyFile) return undefined;
  requireLocalAdministrator(session, 'move the key file');
  if (KEYFILE !== '*DATADIR') checkKeyPlace(site, keyFile);
  if (process.env.GREENBAR_KEY_FILE && resolve(site.directory, keyFile) !== keyFileOf(site.db)) {
    throw new Failure('GBR3506', 'KEYFILE differs from GREENBAR_KEY_FILE, which would overrule it.', {
      cause: 'The keys would be written to one file and looked for in another. Nothing was changed.',
      remedy: 'Give the same path, or start Greenbar without that variable.',
      keyword: 'KEYFILE',
    });
  }
  return keyFile;
}

function requireRoomToRewrite({ db }: Site): void {
  try {
    db.reserve.requireRoom(2 * db.size);
  } catch {
    throw new Failure('GBR3507', 'There is not enough room on the disk to encrypt what is stored.', {
      cause: `The database is written afresh, which takes ${Math.ceil((2 * db.size) / 2 ** 20)} MB for a while. Nothing was changed.`,
      remedy: 'Free some space, then try again.',
    });
  }
}

export const CHGDSKENC = command({
  name: 'CHGDSKENC',
  title: 'Change Disk Encryption',
  help: 'Turns the encryption of stored reports on or off, or changes its key, and converts all that is stored. With no values it finishes a conversion that was interrupted.',
  params: {
    ENCRYPT: orSame(
      param(type.yesOrNo, {
        prompt: 'Encrypt stored reports',
        help: 'Turning it on ends with a rewrite of the database, during which everyone waits.',
      }),
    ),
    KEY: param(type.choice('*SAME', '*NEW'), {
      prompt: 'Key',
      help: '*NEW makes a new key and brings everything under it, while the site runs.',
      default: '*SAME',
    }),
    KEYFILE: orSame(
      param(type.orSpecial(type.path, '*DATADIR'), {
        prompt: 'Key file on this machine',
        help: 'Best on another disk than the data. *DATADIR is content.key in the data directory. Only the local administrator may change it.',
      }),
    ),
  },
  needs: ['*ALLOBJ'],
  async run({ ENCRYPT, KEY, KEYFILE }, context) {
    const { site, signal, say, progress } = context;
    const encryption = site.use(Encryption);
    const before = encryption.state;
    const isOn = ENCRYPT ?? before.keyId !== null;
    const keyFile = keyFileAsked(context, KEYFILE);
    if (!isOn && KEY === '*NEW') {
      throw new Failure('GBR3508', 'A new key has no use while encryption is off.', {
        cause: 'Nothing was changed.',
        remedy: 'Give ENCRYPT(*YES).',
        keyword: 'KEY',
      });
    }
    if (isOn && before.keyId === null) requireRoomToRewrite(site);

    await encryption.change({ isOn, wantsNewKey: KEY === '*NEW', keyFile });
    // Moving the keys away from the data would be pointless if a copy stayed.
    if (keyFile !== undefined && before.keyFile === DEFAULT_KEY_FILE)
      await rm(join(site.directory, DEFAULT_KEY_FILE), { force: true });

    const { converted, damaged } = await encryption.convert(signal, progress).finally(() => resumeConversion(site));
    const { keyId } = encryption.state;
    if (damaged > 0) {
      const text = `${counted(damaged, 'damaged piece')} could not be converted. RCTSPORQ names the files.`;
      say(warning('GBR3509', text));
    }
    if (keyId !== null && keyId !== before.keyId) {
      say(warning('GBR3511', `Copy ${keyFileOf(site.db)} to a safe place. Without it no report can be read.`));
    }
    say(
      completion(
        'GBR3500',
        `Encryption is ${keyId ? `on, with key ${keyId}` : 'off'}. ${counted(converted, 'piece')} converted.`,
      ),
    );
  },
});

export const DSPDSKENC = command({
  name: 'DSPDSKENC',
  title: 'Display Disk Encryption',
  help: 'Shows whether stored reports are encrypted, under which key, and where the keys are kept.',
  params: {},
  needs: ['*ALLOBJ'],
  run(_, { site }) {
    const read = () => {
      const { keyId, phase, changedAt } = site.use(Encryption).state;
      const keyFile = keyFileOf(site.db);
      const isConverting = phase === 'converting';
      return {
        facts: [
          { label: 'Encrypt stored reports', value: keyId ? '*YES (AES-256-GCM)' : '*NO' },
          { label: 'Key identifier', value: keyId ?? '*NONE' },
          { label: 'Key file', value: keyFile },
          { label: 'Last changed', value: changedAt === null ? 'Never' : formatDateTime(changedAt) },
          { label: 'Conversion', value: isConverting ? 'Not finished' : 'Finished' },
        ],
        row: { isEncrypted: keyId !== null, keyId, keyFile, isConverting, changedAt: changedAt && isoTime(changedAt) },
      };
    };
    return new DetailsView('Display Disk Encryption', read, 'CHGDSKENC');
  },
});
