import { randomBytes } from 'node:crypto';
import type { Colour } from '../../core/page/model.js';
import { deflated } from './deflate.js';
import { Cipher } from './encryption.js';
import type { PdfEncryption } from './settings.js';

/** A number as PDF writes it: no exponent, and no more digits than can be seen. */
export function decimal(value: number): string {
  return String(Math.round(value * 1000) / 1000);
}

/** `decimal` of a whole number of thousandths. */
export const thousandths = (value: number): string => String(value / 1000);

export function decimals(...values: number[]): string {
  return values.map(decimal).join(' ');
}

/** The operands of `rg` and `RG`. */
export function rgb(colour: Colour = '#000000'): string {
  return decimals(...[1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16) / 255));
}

export const reference = (object: number): string => `${object} 0 R`;

export function utf16(text: string): Buffer {
  return Buffer.from(text, 'utf16le').swap16();
}

type ResourceKind = 'Font' | 'XObject' | 'ExtGState';

/** Numbers, encrypts and writes the objects of a PDF file. What has been written is held until `take`. */
export class PdfFile {
  private readonly offsets: number[] = [];
  private readonly cipher: Cipher | undefined;
  private readonly named: Record<ResourceKind, number[]> = { Font: [], XObject: [], ExtGState: [] };
  private pending: (string | Uint8Array)[] = [];
  private taken = 0;
  private size = 0;
  /** The one dictionary of resources, which all pages share. */
  readonly resources = this.reserve();

  constructor(encryption?: PdfEncryption) {
    this.cipher = encryption && new Cipher(encryption);
    this.emit('%PDF-1.7\n%\xe2\xe3\xcf\xd3\n');
  }

  private emit(part: string | Uint8Array): void {
    const last = this.pending.length - 1;
    if (typeof part === 'string' && typeof this.pending[last] === 'string') this.pending[last] += part;
    else this.pending.push(part);
    this.size += part.length;
  }

  /** How many bytes `take` would give. */
  get held(): number {
    return this.size - this.taken;
  }

  take(): Buffer {
    const bytes = Buffer.allocUnsafe(this.held);
    let at = 0;
    for (const part of this.pending.splice(0)) {
      if (typeof part === 'string') bytes.write(part, at, 'latin1');
      else bytes.set(part, at);
      at += part.length;
    }
    this.taken = this.size;
    return bytes;
  }

  /** A number for an object that must be written before the end. */
  reserve(): number {
    return this.offsets.push(0);
  }

  /** Lets pages use an object, by the name that is returned. */
  name(kind: ResourceKind, object: number): string {
    this.named[kind].push(object);
    return `/R${object}`;
  }

  bytes(value: Uint8Array): string {
    return `<${(this.cipher?.encrypt(value) ?? Buffer.from(value)).toString('hex')}>`;
  }

  /** Any text as a string, for document properties and bookmarks. */
  text(value: string): string {
    return this.bytes(utf16(`\ufeff${value}`));
  }

  object(body: string, number = this.reserve()): number {
    this.offsets[number - 1] = this.size;
    this.emit(`${number} 0 obj\n${body}\nendobj\n`);
    return number;
  }

  /** A stream whose `entries` name its filter, if it has one. */
  encodedStream(entries: string, data: Uint8Array, number = this.reserve()): number {
    const stored = this.cipher?.encrypt(data) ?? data;
    this.offsets[number - 1] = this.size;
    this.emit(`${number} 0 obj\n<<${entries}/Length ${stored.length}>>\nstream\n`);
    this.emit(stored);
    this.emit('\nendstream\nendobj\n');
    return number;
  }

  deflatedStream(entries: string, data: Uint8Array, number?: number): number {
    return this.encodedStream(`${entries}/Filter/FlateDecode`, data, number);
  }

  stream(entries: string, content: Uint8Array | string): number {
    return this.deflatedStream(entries, deflated(content));
  }

  end(catalogEntries: string, infoEntries: string): void {
    const kinds = Object.entries(this.named).map(
      ([kind, objects]) => `/${kind}<<${objects.map((object) => `/R${object} ${reference(object)}`).join('')}>>`,
    );
    this.object(`<<${kinds.join('')}>>`, this.resources);
    const extensions = this.cipher ? '/Extensions<</ADBE<</BaseVersion/1.7/ExtensionLevel 8>>>>' : '';
    let trailer = `/Root ${reference(this.object(`<</Type/Catalog${catalogEntries}${extensions}>>`))}`;
    trailer += `/Info ${reference(this.object(`<<${infoEntries}>>`))}`;
    if (this.cipher) {
      const id = `<${randomBytes(16).toString('hex')}>`;
      trailer += `/Encrypt ${reference(this.object(this.cipher.dictionary()))}/ID[${id}${id}]`;
    }
    const [start, count] = [this.size, this.offsets.length + 1];
    const entries = this.offsets.map((offset) => `${String(offset).padStart(10, '0')} 00000 n \n`).join('');
    this.emit(`xref\n0 ${count}\n0000000000 65535 f \n${entries}`);
    this.emit(`trailer\n<</Size ${count}${trailer}>>\nstartxref\n${start}\n%%EOF\n`);
  }
}
