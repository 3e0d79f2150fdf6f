export interface Finding {
  /** A `fault` puts files at risk or keeps work from being done. A `warning` is worth a look. */
  level: 'ok' | 'warning' | 'fault';
  text: string;
  remedy?: string;
}

export const ok = (text: string): Finding => ({ level: 'ok', text });
export const warning = (text: string, remedy: string): Finding => ({ level: 'warning', text, remedy });
export const fault = (text: string, remedy: string): Finding => ({ level: 'fault', text, remedy });
