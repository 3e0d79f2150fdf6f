import { deflateSync } from 'node:zlib';

/** A number as PDF writes it: no exponent, and no more digits than can be seen. */
export function decimal(value: number): string {
  return String(Math.round(value * 1000) / 1000);
}

/** Any text as a PDF string, for document properties. */
export function textString(text: string): string {
  return `<FEFF${Buffer.from(text, 'utf16le').swap16().toString('hex')}>`;
}

/** Numbers the objects of a PDF file and keeps their offsets. Each method returns the bytes to write next. */
export class PdfFile {
  private readonly offsets: number[] = [];
  private size = 0;

  private emit(...parts: (string | Buffer)[]): Buffer {
    const bytes = Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : part)));
    this.size += bytes.length;
    return bytes;
  }

  header(): Buffer {
    return this.emit('%PDF-1.7\n%\xe2\xe3\xcf\xd3\n');
  }

  /** A number for an object that must be written before the trailer. */
  reserve(): number {
    return this.offsets.push(0);
  }

  object(number: number, body: string): Buffer {
    this.offsets[number - 1] = this.size;
    return this.emit(`${number} 0 obj\n${body}\nendobj\n`);
  }

  stream(number: number, content: Buffer): Buffer {
    const packed = deflateSync(content, { level: 1 });
    this.offsets[number - 1] = this.size;
    const head = `${number} 0 obj\n<</Length ${packed.length}/Filter/FlateDecode>>\nstream\n`;
    return this.emit(head, packed, '\nendstream\nendobj\n');
  }

  trailer(catalog: number, info: number): Buffer {
    const count = this.offsets.length + 1;
    const entries = this.offsets.map((offset) => `${String(offset).padStart(10, '0')} 00000 n \n`).join('');
    return this.emit(
      `xref\n0 ${count}\n0000000000 65535 f \n${entries}`,
      `trailer\n<</Size ${count}/Root ${catalog} 0 R/Info ${info} 0 R>>\nstartxref\n${this.size}\n%%EOF\n`,
    );
  }
}
