import { readSync } from 'node:fs';
import type { Context } from '../../cl/command.js';
import { type ByteSource, batched } from '../../core/bytes.js';
import { warning } from '../../core/messages.js';
import type { Page } from '../../core/page/model.js';
import type { Database } from '../../core/store/database.js';
import { Workers } from '../../core/workers/pool.js';
import type { Task } from '../../core/workers/task.js';
import type { TableSettings } from '../../render/tables/settings.js';
import type { TableType } from '../../render/tables/write.js';
import { type PageSpan, storedPages } from '../../spool/content/stored-pages.js';
import { detect, readPages } from '../../streams/formats.js';
import { noPages } from '../convert-stream.js';

export interface TableRequest {
  /** Spooled pages, or an open file. Threads share a process's descriptors. */
  source: { span: PageSpan } | { descriptor: number; ccsid?: number };
  /** A `preview` gives the first rows as values, and no bytes. */
  type: TableType | 'preview';
  settings: TableSettings;
  title?: string;
}

export interface Summary {
  rows: number;
  untaken: number;
  headings: string[];
  isNumeric: boolean[];
  preview: string[][];
}

type Piece = { bytes: Uint8Array } | { warning: string } | { pages: number } | { summary: Summary };

export const MOST_PREVIEWED = 5000;
const READ_SIZE = 64 * 1024;

function descriptorSource(descriptor: number): ByteSource {
  return {
    *from(start) {
      for (let offset = start, size = 1; size > 0; offset += size) {
        const buffer = Buffer.allocUnsafe(READ_SIZE);
        size = readSync(descriptor, buffer, 0, READ_SIZE, offset);
        if (size > 0) yield buffer.subarray(0, size);
      }
    },
  };
}

async function* pagesOf({ source }: TableRequest, db: Database, warn: (text: string) => void): AsyncGenerator<Page> {
  if ('span' in source) return yield* storedPages(db, source.span);
  const bytes = descriptorSource(source.descriptor);
  const options = await detect(bytes, { ccsid: source.ccsid });
  let isEmpty = true;
  for await (const { page } of readPages({ source: bytes, options, warn })) {
    isEmpty = false;
    yield page;
  }
  if (isEmpty) throw noPages(options.format);
}

export const tableTask: Task<TableRequest, Piece> = {
  moduleUrl: import.meta.url,
  name: 'tableTask',
  async *run(request, { db }) {
    const { Conversion } = await import('../../render/tables/conversion.js');
    const warnings: string[] = [];
    const warn = (text: string): void => void warnings.push(text);
    const conversion = new Conversion(request.settings, warn, request.title);
    try {
      let pages = 0;
      for await (const page of pagesOf(request, db, warn)) {
        conversion.add(page);
        if (++pages % 50 === 0) yield { pages };
      }
      if (request.type !== 'preview') {
        for await (const bytes of batched(conversion.written(request.type))) yield { bytes };
      }
      yield { summary: conversion.summary(request.type === 'preview' ? MOST_PREVIEWED : 0) };
      for (const text of warnings) yield { warning: text };
    } finally {
      conversion.close();
    }
  },
};

/** Makes a table off the main thread. `summary` is filled when the last of the bytes has been read. */
export class TableRun {
  summary: Summary = { rows: 0, untaken: 0, headings: [], isNumeric: [], preview: [] };

  constructor(
    private readonly request: TableRequest,
    private readonly size: number,
    private readonly context: Context,
  ) {}

  async *bytes(): AsyncGenerator<Uint8Array> {
    const { site, signal, say, progress } = this.context;
    for await (const piece of site.use(Workers).run(tableTask, this.request, { bytes: this.size, signal })) {
      if ('bytes' in piece) yield piece.bytes;
      else if ('pages' in piece) progress(`Page ${piece.pages}`);
      else if ('summary' in piece) this.summary = piece.summary;
      else say(warning('GBR3001', piece.warning, { cause: 'The conversion went on.', remedy: REMEDY }));
    }
  }
}

const REMEDY =
  'DSPSPLTBL PART(*OTHER) lists the lines that are in no table. DATFMT sets the order of dates, and EDTRULGRP draws rules.';
