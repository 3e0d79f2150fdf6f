import { Definitions } from '../cl/definitions/definitions.js';
import type { Subject } from '../cl/subject.js';
import { Checks } from '../core/checks.js';
import { Encryption } from '../core/encryption/encryption.js';
import { WorkItems } from '../jobs/work-items.js';
import { userProfiles } from '../security/profiles.js';
import { Health } from '../spool/desk/health.js';
import { mailHealth } from './health.js';
import { addressLists, addressListsSchema } from './lists/address-lists.js';
import { CPYADRL, CPYADRLE } from './lists/copy-commands.js';
import { ADDADRLE, CHGADRLE, DSPADRLE, RMVADRLE } from './lists/entry-commands.js';
import { CVTDSTADRL, IMPADRL } from './lists/impadrl.js';
import { WRKADRLE } from './lists/wrkadrle.js';
import { CHGSNTML, DLTSNTML, DSPSNTML, PURSNTML, RSNSNTML } from './log/commands.js';
import { WRKSNTML } from './log/wrksntml.js';
import { mailCheck } from './outbox/check.js';
import { mailSchema, sealedMail } from './outbox/message.js';
import { sendingMail } from './outbox/postman.js';
import { emailSpecs, refuseWhileAddressed } from './reports/email-specs.js';
import { EMLSPLE } from './reports/emlsple.js';
import { CHGSMTPA, DSPSMTPA, ENDMSF, STRMSF } from './smtp/commands.js';
import { SNDCMNMSG } from './sndcmnmsg.js';
import { userAddresses } from './user-addresses.js';

export const mail: Subject = {
  schemas: [mailSchema, addressListsSchema],
  definitions: [addressLists, userAddresses, emailSpecs],
  commands: [
    ...[CHGSMTPA, DSPSMTPA, STRMSF, ENDMSF, SNDCMNMSG, EMLSPLE],
    ...[WRKADRLE, ADDADRLE, CHGADRLE, RMVADRLE, DSPADRLE, CPYADRL, CPYADRLE, IMPADRL, CVTDSTADRL],
    ...[WRKSNTML, DSPSNTML, RSNSNTML, CHGSNTML, DLTSNTML, PURSNTML],
  ],

  connect(site) {
    const definitions = site.use(Definitions);
    site.use(Encryption).addColumns(sealedMail);
    site.use(Checks).add(mailCheck(site));
    site.use(Health).add(mailHealth(site));
    definitions.onDelete(addressLists, ({ name }) => refuseWhileAddressed(site, name));
    // The next user of the name must not have their reports sent to this one.
    definitions.onDelete(userProfiles, ({ name }) => {
      if (definitions.find(userAddresses, name)) definitions.remove(userAddresses, name);
    });
  },

  start: (site) => site.use(WorkItems).serve(sendingMail),
};
