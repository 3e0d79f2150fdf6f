import type { Subject } from '../cl/subject.js';
import { CPYSPLF } from './cpysplf.js';
import { CRTPF } from './crtpf.js';
import { QCJKFONT } from './pdf/cjk-font.js';
import { optionSpecs } from './pdf/option-specs.js';
import { SPLETOPDF } from './pdf/spletopdf.js';

export const convert: Subject = {
  definitions: [optionSpecs],
  systemValues: [QCJKFONT],
  commands: [CPYSPLF, CRTPF, SPLETOPDF],
};
