// The recovery report is a shell script whose comments say what to do.
import { resolve } from 'node:path';
import { Catalog } from '../../../archive/sets/catalog.js';
import { describeLocation } from '../../../archive/sets/location.js';
import { Definitions } from '../../../cl/definitions/definitions.js';
import { SystemValues } from '../../../cl/system-values.js';
import { formatDateTime } from '../../../core/dates.js';
import type { Site } from '../../../core/site.js';
import { type DefinedVolume, volumes } from '../../../files/volumes/definition.js';
import { QSYSNAME } from '../../../jobs/system-values.js';
import { backupOf } from '../../details.js';
import type { Medium } from '../media.js';
import type { RecoveryPoint, RecoveryPoints } from './points.js';
import { comment, exported, type Secret, shellCommand, textParam } from './shell.js';

const OPEN_KEYWORDS = ['URI', 'USER', 'KEYFILE', 'HOSTKEY', 'ENDPOINT', 'REGION'] as const;
const SECRET_KEYWORDS = ['PASSWORD', 'SETPWD'] as const;

function secretsOf({ name, attributes }: DefinedVolume): Secret[] {
  const inShell = name.replace(/\W/g, (sign) => `_${sign.charCodeAt(0)}`);
  const given = SECRET_KEYWORDS.filter((keyword) => attributes[keyword] !== '*NONE');
  return given.map((keyword) => ({ keyword, variable: `${inShell}_${keyword}` }));
}

function createVolume(volume: DefinedVolume): string[] {
  const given = OPEN_KEYWORDS.filter((keyword) => volume.attributes[keyword] !== '*NONE');
  const params = given.map((keyword) => textParam(keyword, volume.attributes[keyword]));
  return shellCommand(['CRTVOL', `VOL(${volume.name})`, ...params], secretsOf(volume));
}

function restoreCommand({ set }: Medium): string[] {
  return shellCommand(['RSTSITE', `DEV(${set.volume})`, textParam('LABEL', set.path)]);
}

const rebuildCatalog = (volume: string): string[] => shellCommand(['RBLDCAT', `VOL(${volume})`]);

const volumesOf = (media: readonly Medium[]): string[] => [...new Set(media.map(({ set }) => set.volume))];

/** Where the sets are that the restore would not find by what the last one says of them. */
function volumesToCatalogue({ last, chain }: RecoveryPoint): string[] {
  const written = new Map(backupOf(last.set)?.chain.map(({ uuid, volume }) => [uuid, volume]));
  return volumesOf(chain.filter(({ set }) => ![last.set.volume, written.get(set.uuid)].includes(set.volume)));
}

const mediumLines = ({ type, set }: Medium): string[] => [
  `#   ${type.padEnd(5)} ${formatDateTime(set.createdAt)} on ${set.volume}`,
  `#         ${set.path}`,
];

function preparation(site: Site, { chain }: RecoveryPoint, needed: DefinedVolume[]): string[] {
  const variables = needed.flatMap(secretsOf).map(({ variable }) => variable);
  const passwords =
    `No password is printed here. Set and export the shell variables ${variables.join(', ')} ` +
    "to those of the volumes, with any apostrophe doubled. In bash, 'read -rs NAME; export NAME' does it.";
  return [
    ...comment('STEP 1. Install Greenbar, in the same release or a later one, and make these save sets reachable:'),
    ...chain.flatMap(mediumLines),
    ...(variables.length > 0 ? comment(passwords) : []),
    '',
    ...comment('STEP 2. Name the data directory. It must be new or empty, and Greenbar must not be running on it.'),
    ...exported('GREENBAR_DATA', resolve(site.directory)),
    '',
    ...comment('STEP 3. Say where the volumes are. Change a URI if its volume is elsewhere now.'),
    ...needed.flatMap(createVolume),
  ];
}

function afterwards(site: Site, { last }: RecoveryPoint, needed: DefinedVolume[]): string[] {
  const noKey =
    'The saves are not encrypted, so they hold no key to stored passwords. Enter those of mail, printers, hosts and ' +
    'other volumes again. Sign-on passwords are restored. The SSH host key is a new one.';
  const withSecrets = last.set.isEncrypted ? [] : needed.filter((volume) => secretsOf(volume).length > 0);
  const archives = site.use(Catalog).sets("purpose <> 'backup' AND volume NOT LIKE '*%' GROUP BY volume");
  const others = archives.map(({ volume }) => volume).join(', ');
  return [
    ...comment(
      'STEP 5. Enter in the catalog what was written to the volumes after that save. If you changed a URI in step 3, first give it again with CHGVOL.',
    ),
    ...withSecrets.flatMap((volume) => shellCommand(['CHGVOL', `VOL(${volume.name})`], secretsOf(volume))),
    ...needed.flatMap(({ name }) => rebuildCatalog(name)),
    ...(others ? comment(`Archived files are on ${others}. Make those reachable, and run RBLDCAT for each.`) : []),
    ...(last.set.isEncrypted ? [] : comment(noKey)),
    '',
    ...comment(
      'STEP 6. Put back exit programs and mounted folders, which belong to the machine, and start Greenbar as usual. ' +
        'Files that were waiting to print at the save print then, though they may have printed since.',
    ),
  ];
}

function listed(heading: string, media: readonly Medium[]): string[] {
  return media.length === 0 ? [] : ['', ...comment(heading), ...media.flatMap(mediumLines)];
}

export function reportLines(
  site: Site,
  point: RecoveryPoint,
  { points, faults, laterParts }: RecoveryPoints,
): string[] {
  const { last, chain } = point;
  const needed = volumesOf(chain).map((name) => site.use(Definitions).require(volumes, name));
  const earlier = points.slice(points.indexOf(point) + 1).map((each) => each.last);
  return [
    `# Recovering ${site.use(SystemValues).get(QSYSNAME)} as it was at ${formatDateTime(last.set.createdAt)}`,
    ...comment(
      `Made ${formatDateTime(site.clock.now())}, from ${describeLocation(last.set)}. ` +
        'Type each line that does not start with # in a shell, or run this file with sh -e.',
    ),
    ...faults.flatMap((fault) => comment(`WARNING: ${fault}`)),
    '',
    ...preparation(site, point, needed),
    ...volumesToCatalogue(point).flatMap(rebuildCatalog),
    '',
    ...comment(
      'STEP 4. Restore the site. It changes nothing unless every set is there and whole. ' +
        'Add HOLD(*YES) to have all output queues held until someone has looked.',
    ),
    ...restoreCommand(last),
    '',
    ...afterwards(site, point, needed),
    ...listed('If step 4 says that a set is missing or damaged, name one of these earlier saves in it:', earlier),
    ...listed('These later saves hold parts of the site. After step 5, restore from them in WRKMEDBRM:', laterParts),
  ];
}
