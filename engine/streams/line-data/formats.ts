import { surveyedFormat } from '../detection/survey.js';
import type { Format } from '../format.js';
import { pump } from '../line-printer/pump.js';
import { CONTROL_WIDTHS, type LineFormat } from './controls.js';
import { LineDataStepper } from './stepper.js';

/** Plain text, and records that start with an FCFC, PRTCTL or machine carriage control. */
export const LINE_DATA: readonly Format[] = (Object.keys(CONTROL_WIDTHS) as LineFormat[]).map((name) =>
  surveyedFormat(name, (request) => pump(request, new LineDataStepper(request, name))),
);
