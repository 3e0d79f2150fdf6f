import { definition } from '../cl/definitions/definition.js';
import { Definitions } from '../cl/definitions/definitions.js';
import { description, param } from '../cl/param.js';
import * as type from '../cl/types.js';
import { volumes } from '../files/volumes/definition.js';
import { checkedPath } from '../files/volumes/volume.js';
import { alteredOnlyWith } from '../security/authority.js';
import { refuseWhileNamed } from '../security/ownership.js';
import { sealSecret } from '../security/secrets.js';
import { MAY_SAVE } from './save.js';

export const DISKENCR = param(type.orSpecial(type.secret(), '*DFT', '*NONE'), {
  prompt: 'Disk encryption password',
  help: "Encrypts the save with AES-256. This site remembers it for restores, and any other must be given it. *DFT is BRBSETUP's. A volume's SETPWD applies where there is none.",
  default: '*DFT',
});

export const remoteSystemSpecs = definition({
  type: '*RSS',
  noun: 'remote system spec',
  help: 'A remote system spec names another machine that takes backups. Its address, sign-on and host key are those of a volume.',
  keyword: 'RSS',
  suffix: 'RSS',
  attributes: {
    VOL: param(type.name({ of: '*VOL' }), {
      prompt: 'Volume',
      help: 'How the machine is reached: by SFTP, by S3, or through a shared folder. CRTVOL creates one.',
      required: true,
    }),
    TEXT: description,
  },
  listed: { VOL: 10, TEXT: 44 },
  authorize: alteredOnlyWith('remote system specs', ...MAY_SAVE),
  check: ({ attributes }, site) => void site.use(Definitions).require(volumes, attributes.VOL),
  deleting: (spec, site) => refuseWhileNamed(site, '*RSS', spec),
});

export const backupSpecs = definition({
  type: '*BACKSPEC',
  noun: 'backup spec',
  help: 'A backup spec says where the CLD saves go, so that they need no file names.',
  keyword: 'BACKSPEC',
  suffix: 'BKUSPC',
  attributes: {
    RSS: param(type.name({ of: '*RSS' }), {
      prompt: 'Remote system spec',
      help: 'The machine that keeps the backups.',
      required: true,
    }),
    STGAREA: param(type.text(128, { keepsCase: true, hint: 'Folder' }), {
      prompt: 'Storage area',
      help: "A folder on that machine's volume. Each site, and each backup spec, gets a folder inside it.",
      default: 'cloud',
    }),
    DISKENCR: {
      ...DISKENCR,
      seal: async (value: string, site) => (value === '*DFT' ? value : sealSecret(value, site)),
    },
    TEXT: description,
  },
  listed: { RSS: 10, STGAREA: 16, TEXT: 26 },
  authorize: alteredOnlyWith('backup specs', ...MAY_SAVE),
  check({ attributes }, site) {
    site.use(Definitions).require(remoteSystemSpecs, attributes.RSS);
    checkedPath(attributes.STGAREA);
  },
});
