export interface TextStyle {
  size?: number;
  /** RRGGBB. */
  colour?: string;
  bold?: boolean;
  italic?: boolean;
  underline?: boolean;
  align?: 'left' | 'center' | 'right';
}
