import type { Subject } from '../cl/subject.js';
import { ftpHosts } from './hosts.js';

export const transfer: Subject = {
  definitions: [ftpHosts],
};
