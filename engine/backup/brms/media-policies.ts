import { definition } from '../../cl/definitions/definition.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { description, param } from '../../cl/param.js';
import { period } from '../../cl/types/period.js';
import * as type from '../../cl/types.js';
import { Failure } from '../../core/messages.js';
import { volumes } from '../../files/volumes/definition.js';
import { refuseWhileNamed } from '../../security/ownership.js';
import { forBackupOperators } from './operators.js';

export const volumeName = type.name({ of: volumes.type });

export const mediaPolicies = definition({
  type: '*MEDPCY',
  noun: 'media policy',
  help: 'A media policy says which volume a backup is written to, how long it is kept, and where it moves as it ages.',
  keyword: 'MEDPCY',
  suffix: 'MEDPCY',
  attributes: {
    VOL: param(volumeName, {
      prompt: 'Volume',
      help: 'Where the saves are written. An administrator sets volumes up with CRTVOL.',
      required: true,
    }),
    RETAIN: param(type.orSpecial(period, '*PERM', '*VERSIONS'), {
      prompt: 'Retention',
      help: 'ND 35 is 35 days, NM months and NY years. *PERM is for ever, and *VERSIONS keeps the newest few saves.',
      default: 'ND 35',
    }),
    VERSIONS: param(type.integer(1, 999), {
      prompt: 'Versions to keep',
      help: "With RETAIN(*VERSIONS): how many of a control group's full saves, or of its incremental saves, are kept.",
      default: '3',
    }),
    MOVES: param(
      type.listOf(
        type.elements({
          volume: { type: volumeName, prompt: 'To volume' },
          days: { type: type.integer(1, 9999), prompt: 'At an age of, in days' },
        }),
        5,
        '*NONE',
      ),
      {
        prompt: 'Moves',
        help: 'STRMNTBRM moves a save to each of these volumes when it is that many days old.',
        default: '*NONE',
      },
    ),
    TEXT: description,
  },
  listed: { VOL: 10, RETAIN: 11, TEXT: 34 },
  authorize: forBackupOperators('media policies'),
  check({ attributes: { VOL, MOVES } }, site) {
    for (const name of [VOL, ...MOVES.map(({ volume }) => volume)]) site.use(Definitions).require(volumes, name);
    if (MOVES.every(({ days }, index) => days > (MOVES[index - 1]?.days ?? 0))) return;
    throw new Failure('GBR3901', 'The moves are not in order of age.', {
      cause: 'Each move must come later than the one before it.',
      remedy: 'Write them as in MOVES((OFFSITE 7) (VAULT 90)).',
      keyword: 'MOVES',
    });
  },
  deleting: (policy, site) => refuseWhileNamed(site, '*MEDPCY', policy),
});
