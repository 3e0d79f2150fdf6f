import { ARCHIVED_SCREENS } from './archive/archived.js';
import { findingsScreen } from './archive/findings.js';
import { ONLINE_SCREENS } from './archive/online.js';
import { SAVE_SET_SCREENS } from './archive/save-sets.js';
import { BRMS_SCREENS } from './backup/brms.js';
import { SAVE_SCREENS } from './backup/saves.js';
import { CONVERT_SCREENS } from './convert/index.js';
import { DESK_SCREENS } from './desk/index.js';
import { commandsScreen, definitionsScreen, detailsScreen, plainListScreen } from './general.js';
import { HOST_SCREENS } from './hosts/index.js';
import { waysInScreen } from './intake/ways-in.js';
import { linksScreen } from './intake/wrklnk.js';
import { messagesScreen } from './jobs/dspmsg.js';
import { JOB_SCREENS } from './jobs/jobs.js';
import { MAIL_SCREENS } from './mail/index.js';
import { MONITOR_SCREENS } from './monitors/index.js';
import type { Screen } from './screen.js';
import { objectAuthorityScreen } from './security/edtobjaut.js';
import { SOQ_SCREENS } from './soq/index.js';
import { reportScreen } from './spool/dspsplf.js';
import { allQueuesScreen, queueScreen } from './spool/wrkoutq.js';
import { spooledFilesScreen } from './spool/wrksplf.js';
import { remoteLogScreen, remoteWritersScreen } from './writers/remote.js';
import { printerStatusScreen } from './writers/wrkprtsts.js';
import { printersScreen, writersScreen } from './writers/wrkwtr.js';

/** The first that takes a view shows it, so the general ones come last. */
export const SCREENS: readonly Screen[] = [
  ...CONVERT_SCREENS,
  ...SAVE_SET_SCREENS,
  ...SOQ_SCREENS,
  spooledFilesScreen,
  queueScreen,
  allQueuesScreen,
  reportScreen,
  printersScreen,
  writersScreen,
  printerStatusScreen,
  messagesScreen,
  ...JOB_SCREENS,
  objectAuthorityScreen,
  ...DESK_SCREENS,
  ...ONLINE_SCREENS,
  ...ARCHIVED_SCREENS,
  waysInScreen,
  linksScreen,
  ...MAIL_SCREENS,
  ...MONITOR_SCREENS,
  ...BRMS_SCREENS,
  remoteWritersScreen,
  remoteLogScreen,
  findingsScreen,
  ...HOST_SCREENS,
  ...SAVE_SCREENS,
  commandsScreen,
  definitionsScreen,
  detailsScreen,
  plainListScreen,
];
