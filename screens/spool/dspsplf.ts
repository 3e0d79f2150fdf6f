import { ReportView } from '../../engine/spool/report/report-view.js';
import { ViewerPanel } from '../panels/viewer/viewer-panel.js';
import { type Screen, screenFor } from '../screen.js';

export const reportScreen: Screen = screenFor(ReportView, (view, ui) => new ViewerPanel(ui, view).show());
