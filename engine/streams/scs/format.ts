import { surveyedFormat } from '../detection/survey.js';
import { pump } from '../line-printer/pump.js';
import { ScsStepper } from './stepper.js';

/** SNA character string: what IBM i and mainframes send to line printers. */
export const scs = surveyedFormat('scs', (request) => pump(request, new ScsStepper(request)));
