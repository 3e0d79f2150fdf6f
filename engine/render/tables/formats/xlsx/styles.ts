import type { TextStyle } from '../../text-style.js';
import type { ColumnType } from '../../values/column-type.js';
import { escaped, XML_DECLARATION } from '../xml.js';

export const MAIN_NAMESPACE = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
const FIRST_OWN_FORMAT = 164;

export interface CellStyle extends TextStyle {
  font?: string;
  format?: string;
  isHeading?: boolean;
  /** Keeps text from becoming a formula when someone edits the cell. */
  isQuoted?: boolean;
}

/** The cell format that shows a value much as the report did. */
export function formatOf(type: ColumnType): string {
  if (type.kind === 'text') return '@';
  if (type.kind === 'date') return 'yyyy\\-mm\\-dd';
  const fraction = type.decimals > 0 ? `.${'0'.repeat(Math.min(type.decimals, 20))}` : '';
  if (type.isScientific) return `0${fraction}E+00`;
  const currency = type.currency && `"${type.currency}"`;
  const digits = `${type.isGrouped ? '#,##0' : '0'}${fraction}${type.isPercent ? '"%"' : ''}`;
  const positive = type.mark === ',' && currency ? `${digits}\\ ${currency}` : currency + digits;
  return type.sign === '(' ? `${positive}_);\\(${positive}\\)` : positive;
}

/** Numbers each distinct piece of XML, as a workbook's lists of fonts and formats need. */
class Numbered {
  readonly items: string[] = [];

  indexOf(item: string): number {
    if (!this.items.includes(item)) this.items.push(item);
    return this.items.indexOf(item);
  }

  xml(name: string, items = this.items): string {
    return items.length > 0 ? `<${name} count="${items.length}">${items.join('')}</${name}>` : '';
  }
}

export class Styles {
  private readonly formats = new Numbered();
  private readonly fonts = new Numbered();
  private readonly cells = new Numbered();

  constructor(private readonly base: CellStyle) {
    this.indexOf({});
  }

  indexOf(own: CellStyle): number {
    const { font = 'Calibri', size = this.base.size ?? 11, format, align, ...style } = { ...this.base, ...own };
    const marks = `${style.bold ? '<b/>' : ''}${style.italic ? '<i/>' : ''}${style.underline ? '<u/>' : ''}`;
    const colour = style.colour ? `<color rgb="FF${style.colour}"/>` : '';
    const fontId = this.fonts.indexOf(`<font>${marks}<sz val="${size}"/>${colour}<name val="${font}"/></font>`);
    const formatId = format ? FIRST_OWN_FORMAT + this.formats.indexOf(format) : 0;
    // The indent keeps a heading clear of its filter's button.
    const wrap = style.isHeading ? ` vertical="center" wrapText="1"${align === 'right' ? ' indent="2"' : ''}` : '';
    return this.cells.indexOf(
      `<xf numFmtId="${formatId}" fontId="${fontId}" fillId="${style.isHeading ? 2 : 0}" borderId="0" xfId="0"` +
        `${style.isQuoted ? ' quotePrefix="1"' : ''} applyNumberFormat="1" applyFont="1" applyFill="1" applyAlignment="1">` +
        `<alignment horizontal="${align ?? 'general'}"${wrap}/></xf>`,
    );
  }

  xml(): string {
    const formats = this.formats.items.map(
      (code, index) => `<numFmt numFmtId="${FIRST_OWN_FORMAT + index}" formatCode="${escaped(code)}"/>`,
    );
    return [
      `${XML_DECLARATION}<styleSheet xmlns="${MAIN_NAMESPACE}">`,
      this.formats.xml('numFmts', formats),
      this.fonts.xml('fonts'),
      '<fills count="3"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>',
      '<fill><patternFill patternType="solid"><fgColor rgb="FFD5E8D4"/></patternFill></fill></fills>',
      '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>',
      '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>',
      this.cells.xml('cellXfs'),
      '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>',
    ].join('');
  }
}
