import type { CataloguedSet } from '../../archive/sets/catalog.js';
import { describeLocation, STREAM_FILES } from '../../archive/sets/location.js';
import type { NewItem } from '../../archive/sets/new-items.js';
import { SaveSets } from '../../archive/sets/save-sets.js';
import { missingParameter } from '../../cl/bind.js';
import type { Command, Context } from '../../cl/command.js';
import { type Args, type Params, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { encryptionState } from '../../core/encryption/state.js';
import { completion, counted, Failure, information, warning } from '../../core/messages.js';
import { formatQualified } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import { StreamFiles } from '../../files/stream-files.js';
import { SYSTEM_OWNER } from '../../security/authority.js';
import { print } from '../../spool/routing/print-views.js';
import { backupOf } from '../details.js';
import { backupsOf } from '../history.js';
import { AREAS, ITEM_TYPES } from '../records.js';
import { OpenedBackup } from '../restore/opened-backup.js';
import { MAY_SAVE, save } from '../save.js';
import type { Part } from '../scope.js';
import { diskPassword } from '../tailoring.js';
import { contentsView } from './contents.js';
import { type Form, IN_CLOUD, IN_IFS, ON_DEVICE, ON_NETWORK, type Place } from './places.js';
import { type Reference, SAVE_KINDS, type SaveKind } from './save-kinds.js';
import { ADDLPARMS, inOrder, UNUSED_IN_SAVES, type Values, withAdditional } from './shared-params.js';

const CLEAR = param(type.choice('*NONE', '*REPLACE', '*ALL'), {
  prompt: 'Clear',
  help: 'With *NONE a file that is there already ends the command. *REPLACE and *ALL replace it, once the new save has been read back.',
  default: '*NONE',
});

export const SAVE_OPTIONS = {
  OUTPUT: param(type.orSpecial(type.path, '*NONE', '*PRINT', '*OUTFILE'), {
    prompt: 'Output',
    help: '*PRINT lists what was saved. *OUTFILE, or a path, puts the list into the ZIP file as CSV, under that name in the folder listings.',
    default: '*NONE',
  }),
  OUTFILE: param(type.qualifiedName({ library: '*CURLIB' }), {
    prompt: 'File to receive output',
    help: 'The name of the list, for OUTPUT(*OUTFILE).',
    additional: true,
  }),
  UPDHST: param(type.yesOrNo, {
    prompt: 'Update history',
    help: 'With *NO, later saves of changes do not count from this one. Use it for a copy that is to be sent away.',
    default: '*YES',
    additional: true,
  }),
};

export type SaveOptions = Args<typeof SAVE_OPTIONS>;

function csvLine(cells: readonly string[]): string {
  // A leading apostrophe keeps a spreadsheet from taking a name for a formula.
  return `${cells.map((cell) => `"${cell.replace(/^[=+@-]/, "'$&").replaceAll('"', '""')}"`).join(',')}\r\n`;
}

/** What adds the list that OUTPUT asks for to the set, if it asks for one. */
export function listingFor({ OUTPUT, OUTFILE }: SaveOptions): ((items: readonly NewItem[]) => NewItem[]) | undefined {
  if (OUTPUT === '*NONE' || OUTPUT === '*PRINT') return undefined;
  if (OUTPUT === '*OUTFILE' && !OUTFILE)
    throw missingParameter('OUTFILE', 'OUTPUT(*OUTFILE) needs a name for the list.');
  const name = OUTPUT === '*OUTFILE' && OUTFILE ? formatQualified(OUTFILE).replace('*CURLIB/', '') : OUTPUT;
  const own: readonly string[] = [...Object.values(ITEM_TYPES), AREAS.keys];
  return (items) => {
    const rows = items.flatMap((item) => {
      if (item.kind === 'object')
        return own.includes(item.type) ? [] : [[item.type, item.library, item.name, item.owner]];
      return [['*SPLF', formatQualified(item.file.queue), item.file.name, item.file.owner]];
    });
    const source = { text: [['Type', 'Library', 'Name', 'Owner'], ...rows].map(csvLine).join('') };
    const named = { type: ITEM_TYPES.listing, library: '', name, owner: SYSTEM_OWNER };
    return [{ kind: 'object', ...named, source, entry: `listings/${name}.csv` }];
  };
}

function baseFor(site: Site, place: Place, parts: Part[], since: Reference): CataloguedSet {
  const folder = { volume: place.volume, path: place.isFolder && place.path !== 'backup' ? place.path : '' };
  const fits = (set: CataloguedSet): boolean =>
    since === 'full' ? backupOf(set)?.chain.length === 0 : since === 'last' || set.createdAt <= since;
  const base = backupsOf(site, folder, parts).find((set) => set.details.isReference !== false && fits(set));
  if (base) return base;
  throw new Failure('CPF3745', 'Nothing was saved: there is no earlier save to count changes from.', {
    cause: `The catalog has no such save of all this ${place.volume === STREAM_FILES ? 'among the stream files' : `on ${place.volume}`}.`,
    remedy: 'Take a full save to the same place first. WRKBKU lists the backups.',
  });
}

export function remarksOnSave(set: CataloguedSet, { site, say }: Context): void {
  if (set.isEncrypted || set.files === 0 || encryptionState(site.db).keyId === null) return;
  const cause = 'A save does not use the key of CHGDSKENC, so that it can be read after this machine is lost.';
  const remedy = 'Give the save a password, or the volume a SETPWD.';
  say(warning('GBR3841', 'Spooled files are encrypted here, but this save of them is not.', { cause, remedy }));
}

export function extentOf(site: Site, { id, files }: CataloguedSet): string {
  const sql = 'SELECT count(*) FROM saved_objects WHERE set_id = ? AND (type IN (SELECT value FROM json_each(?))) = ?';
  const count = (types: string[], isIn: number): number => site.db.value(sql, id, JSON.stringify(types), isIn) ?? 0;
  const objects = count([...Object.values(ITEM_TYPES), ...Object.values(AREAS)], 0);
  return describeExtent(objects, files, count([AREAS.ifs], 1));
}

/** "3 objects, 1 spooled file". */
export function describeExtent(objects: number, spooledFiles: number, streamFiles: number): string {
  const counts = Object.entries({ object: objects, 'spooled file': spooledFiles, 'stream file': streamFiles });
  const some = counts.filter(([, count]) => count > 0).map(([noun, count]) => counted(count, noun));
  return some.join(', ') || '0 objects';
}

async function runSave(kind: SaveKind, place: Place, args: Values, name: string, context: Context): Promise<void> {
  const { site, session, signal, say, progress } = context;
  const options = args as SaveOptions;
  const { parts, since } = kind.plan(args, session);
  const { volume, remembersPassword } = place;
  const location = { volume, path: place.isFolder ? site.use(SaveSets).newPath(place.path) : place.path };
  const replace = args.CLEAR === '*REPLACE' || args.CLEAR === '*ALL';
  if (!replace && volume === STREAM_FILES && site.use(StreamFiles).exists(location.path)) {
    throw new Failure('CPF3770', `Nothing was saved: ${location.path} exists already.`, {
      cause: 'A file is replaced only when that is asked for.',
      remedy: 'Choose another name, or give CLEAR(*REPLACE).',
      keyword: 'CLEAR',
    });
  }
  const password = place.password ?? (remembersPassword ? diskPassword(site, '*DFT') : undefined);
  const base = since === undefined ? undefined : baseFor(site, place, parts, since);
  const set = await save(session, {
    ...{ location, parts, base, password, remembersPassword, replace, signal, progress },
    command: name,
    details: options.UPDHST ? {} : { isReference: false },
    moreItems: listingFor(options),
  });
  if (base && backupOf(set)?.chain.length === 0) {
    say(information('GBR3842', 'Everything was saved, because the site has been restored since the last save.'));
  }
  remarksOnSave(set, context);
  if (options.OUTPUT === '*PRINT') {
    const saved = await OpenedBackup.open(session, set, { password, signal, withoutChain: true });
    await print(await contentsView(session, saved, saved.lastMember), name, context);
  }
  say(completion('GBR3800', `${extentOf(site, set)} saved to ${describeLocation(set)}.`));
}

function saveCommand(kind: SaveKind, form: Form, name: string): Command {
  const isBase = form === (ON_DEVICE as Form);
  const place = form.params('save');
  const clear: Params = 'BACKSPEC' in place ? {} : { CLEAR };
  const rest = { ...clear, ...SAVE_OPTIONS, ...(isBase ? UNUSED_IN_SAVES : { ADDLPARMS }) };
  return {
    name,
    title: isBase ? kind.title : `${kind.title} to ${form.noun}`,
    help: isBase
      ? `${kind.help} The site keeps running, and the save is of one moment.`
      : `${kind.help} It is a form of ${kind.name}.`,
    params: inOrder(kind.params, kind.positional, place, rest),
    positional: kind.positional + Object.values(place).filter(({ required }) => required).length,
    needs: MAY_SAVE,
    async run(given, context) {
      const args = await withAdditional(
        kind.name,
        { ...kind.params, ...SAVE_OPTIONS, ...UNUSED_IN_SAVES },
        given,
        context,
      );
      await runSave(kind, form.placeOf(args, context.session), args, name, context);
    },
  };
}

export const FORMS: readonly Form[] = [IN_IFS, ON_NETWORK, IN_CLOUD];

export const SAVE_COMMANDS: Command[] = SAVE_KINDS.flatMap((kind) => [
  saveCommand(kind, ON_DEVICE, kind.name),
  ...(kind.formNames ?? []).map((name, index) => saveCommand(kind, FORMS[index] as Form, name)),
]);
