// The types that parameters are declared with: `import * as type from '../cl/types.js'`.

export { calendarDate, timeOfDay } from './types/calendar.js';
export { elements, inAnyLibrary, jobName, listOf, qualifiedName, USER_LENGTH, userName } from './types/compounds.js';
export { choice, commandString, integer, name, path, scalar, secret, text, yesOrNo } from './types/scalars.js';
export { orSpecial } from './types/value-type.js';
