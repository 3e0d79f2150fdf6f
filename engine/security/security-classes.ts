// The attributes of a user profile that enrol it in the online database.
import { param } from '../cl/param.js';
import * as type from '../cl/types.js';

export const securityClass = type.scalar({
  hint: 'A-Z, 0-9',
  length: 1,
  expected: 'one letter or digit for each class, with blanks between them',
  read: ({ text }) => (/^[a-z\d]$/i.test(text) ? text.toUpperCase() : undefined),
});

/** @compat SpoolOrganizer's class * is *ALL. */
export const heldClasses = type.orSpecial(type.listOf(securityClass, 36, '*NONE'), '*ALL');

const enrolment = (prompt: string, act: string) =>
  param(type.orSpecial(heldClasses, '*PUBLIC'), {
    prompt,
    help: `The user may ${act} online entries that have one of these classes, or with *ALL every entry. Any value but *PUBLIC enrols the user. Changing it takes *SPLCTL.`,
    default: '*PUBLIC',
    additional: true,
    personal: true,
  });

export const CLASS_ATTRIBUTES = {
  READSEC: enrolment('Read security classes', 'read'),
  CHANGESEC: enrolment('Change security classes', 'read and change'),
};
