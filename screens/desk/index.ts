import type { Screen } from '../screen.js';
import { auditScreen, trailScreen } from './audit.js';
import { binScreen, foundScreen } from './found.js';
import { headingEditorScreen, headingSpecificationsScreen } from './headings/specification-editor.js';
import { healthScreen } from './health.js';
import { causesScreen } from './whysplf.js';

export const DESK_SCREENS: readonly Screen[] = [
  foundScreen,
  binScreen,
  causesScreen,
  trailScreen,
  auditScreen,
  healthScreen,
  headingEditorScreen,
  headingSpecificationsScreen,
];
