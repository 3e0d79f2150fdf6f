// The set-up that is no definition.

import type { Command } from '../../cl/command.js';
import { Commands } from '../../cl/commands.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import type { Params } from '../../cl/param.js';
import { Session } from '../../cl/session.js';
import { quote } from '../../cl/syntax.js';
import type { Site } from '../../core/site.js';
import { ReplyList, type ReplyListEntry } from '../../jobs/reply-list.js';
import { Schedule, type ScheduleEntry } from '../../jobs/schedule/schedule.js';
import { timingArgs } from '../../jobs/schedule/timing-params.js';
import { AddressEntries, addressLists, type Entry } from '../../mail/lists/address-lists.js';
import { SMTP_ATTRIBUTES, smtpSettings } from '../../mail/smtp/settings.js';
import { SECURITY_OFFICER } from '../../security/authority.js';
import { VIEWER_OPTIONS, viewerOptionsOf } from '../../spool/report/viewer-options.js';
import { RETRIEVE_POLICY, retrievePolicy } from '../brms/archive/retrieve-policy.js';
import { TAILORING_OPTIONS, tailoringOf } from '../tailoring.js';
import { RQSSECRET, withoutSecret } from './rqssecret.js';
import type { Setting, Source } from './settings.js';

/** Entries that one command adds and another changes. Their attributes are the other parameters of the first. */
function entries(site: Site, source: Omit<Source, 'attributes'> & Required<Pick<Source, 'create'>>): Source {
  const { params }: Command = site.use(Commands).require(source.create);
  const attributes = Object.entries(params).filter(([keyword]) => !source.keywords.includes(keyword));
  return { ...source, attributes: Object.fromEntries(attributes) };
}

/** What a site has one of. */
function single(heading: string, change: string, attributes: Params, read: (site: Site) => Setting): Source {
  return { heading, change, attributes, keywords: [], all: (site) => [read(site)], find: read };
}

const replySetting = ({ sequence, messageId, compare, reply }: ReplyListEntry): Setting => ({
  key: { SEQNBR: String(sequence) },
  values: { MSGID: messageId, CMPDTA: compare || '*NONE', RPY: reply },
});

const addressSetting = (list: string, { address, name, kind, keys, password }: Entry): Setting => ({
  key: { ADRL: list, EMAIL: quote(address) },
  values: { NAME: name || '*NONE', TYPE: kind, KEY: [...keys].sort(), PASSWORD: password },
});

function scheduleSetting(entry: ScheduleEntry, occurrence: number): Setting {
  const { command, messageQueue, jobDescription } = entry;
  return {
    key: { JOB: entry.name },
    changeKey: { ENTRYNBR: String(entry.number) },
    occurrence,
    isHeld: entry.isHeld,
    lacksCommand: command.text.startsWith(`${RQSSECRET.name} `),
    values: {
      CMD: command.sealed === null ? command.text : withoutSecret(command.text),
      ...timingArgs(entry.timing),
      RCYACN: entry.recovery,
      TEXT: entry.text,
      SAVE: entry.isKept,
      JOBD: jobDescription ?? '*USRPRF',
      USER: entry.user,
      MSGQ: messageQueue ?? '*NONE',
    },
  };
}

/** An entry that runs once is work that waits, not set-up, and a script that held one would stop loading. */
function repeating(site: Site, name: string): Setting[] {
  const named = site.use(Schedule).select('name = ? ORDER BY number', name);
  return named
    .filter(({ timing }) => timing.frequency !== '*ONCE')
    .map((entry, index) => scheduleSetting(entry, index + 1));
}

export function otherSources(site: Site): Source[] {
  const addresses = site.use(AddressEntries);
  const replies = (): Setting[] => site.use(ReplyList).all().map(replySetting);
  return [
    single('Mail server', 'CHGSMTPA', SMTP_ATTRIBUTES, () => ({ key: {}, values: smtpSettings(site) })),
    single('Backup tailoring options', 'BRBSETUP', TAILORING_OPTIONS, () => ({ key: {}, values: tailoringOf(site) })),
    single('Retrieve policy', 'SETRTVBRM', RETRIEVE_POLICY, () => ({ key: {}, values: retrievePolicy(site) })),
    single('Viewer options', 'CHGVWROPT', VIEWER_OPTIONS, () => ({
      key: { USER: '*SYSTEM' },
      values: viewerOptionsOf(new Session(site, { user: SECURITY_OFFICER, via: 'system' }), '*SYSTEM'),
    })),
    entries(site, {
      heading: 'Address list entries',
      create: 'ADDADRLE',
      change: 'CHGADRLE',
      keywords: ['ADRL', 'EMAIL'],
      all: () =>
        site
          .use(Definitions)
          .list(addressLists)
          .flatMap(({ name }) => addresses.all(name).map((entry) => addressSetting(name, entry))),
      find(_site, { ADRL, EMAIL }) {
        const entry = addresses.find(String(ADRL), String(EMAIL));
        return entry && addressSetting(String(ADRL), entry);
      },
    }),
    entries(site, {
      heading: 'Reply list',
      create: 'ADDRPYLE',
      change: 'CHGRPYLE',
      keywords: ['SEQNBR'],
      all: replies,
      find: (_site, { SEQNBR }) => replies().find(({ key }) => key.SEQNBR === String(SEQNBR)),
    }),
    entries(site, {
      heading: 'Job schedule',
      create: 'ADDJOBSCDE',
      change: 'CHGJOBSCDE',
      keywords: ['JOB'],
      all() {
        const names = site
          .use(Schedule)
          .select('TRUE ORDER BY name')
          .map(({ name }) => name);
        return [...new Set(names)].flatMap((name) => repeating(site, name));
      },
      find: (_site, { JOB }, occurrence) => repeating(site, String(JOB))[occurrence - 1],
    }),
  ];
}
