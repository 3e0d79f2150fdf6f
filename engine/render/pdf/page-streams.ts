import { Worker } from 'node:worker_threads';
import { Bell } from '../../core/events.js';
import { type DeflatedBatch, deflated, deflatedBatch } from './deflate.js';
import type { PdfFile } from './file.js';

/** In characters. A shorter document is done before a thread has started. */
const BEFORE_A_THREAD = 512 * 1024;
const BATCH = 128 * 1024;
/** Enough to go on with while the thread starts. */
const MOST_BATCHES_OUT = 16;

interface Batch {
  objects: number[];
  contents: string[];
}

/**
 * Compresses and writes the contents of pages. For a long document that is a quarter of the work, so another thread
 * does it, and the streams reach the file some pages late. Which page a stream follows does not depend on timing.
 */
export class PageStreams {
  private thread: Worker | undefined;
  private isThreadLost = false;
  private characters = 0;
  private batch: Batch = { objects: [], contents: [] };
  private readonly out: Batch[] = [];
  private readonly answers: DeflatedBatch[] = [];
  private readonly answered = new Bell();

  /** With `isPrompt`, every stream is written at once. */
  constructor(
    private readonly file: PdfFile,
    private readonly isPrompt: boolean,
  ) {}

  /** Returns the number of the stream's object. */
  add(content: string): number {
    const object = this.file.reserve();
    this.characters += content.length;
    if (this.isPrompt || (!this.thread && this.characters < BEFORE_A_THREAD))
      return this.file.deflatedStream('', deflated(content), object);
    this.batch.objects.push(object);
    this.batch.contents.push(content);
    if (this.characters >= BATCH) this.send();
    return object;
  }

  private send(): void {
    this.thread ??= this.startThread();
    this.thread.postMessage(this.batch.contents);
    this.out.push(this.batch);
    this.batch = { objects: [], contents: [] };
    this.characters = 0;
  }

  private startThread(): Worker {
    const thread = new Worker(new URL('./deflate-thread.js', import.meta.url), {
      resourceLimits: { maxYoungGenerationSizeMb: 2 },
    });
    thread.on('message', (answer: DeflatedBatch) => {
      this.answers.push(answer);
      this.answered.ring();
    });
    // What it leaves undone is compressed here.
    thread.on('error', () => {});
    thread.on('exit', () => {
      this.isThreadLost = true;
      this.answered.ring();
    });
    thread.unref();
    return thread;
  }

  /** Whether `writeOldest` must come before more pages. */
  get isBehind(): boolean {
    return this.out.length > MOST_BATCHES_OUT;
  }

  async writeOldest(): Promise<void> {
    this.thread?.ref();
    while (this.answers.length === 0 && !this.isThreadLost) await this.answered.wait();
    this.thread?.unref();
    const { objects, contents } = this.out.shift() as Batch;
    const { bytes, lengths } = this.answers.shift() ?? deflatedBatch(contents);
    let start = 0;
    for (const [index, length] of lengths.entries()) {
      this.file.deflatedStream('', bytes.subarray(start, start + length), objects[index]);
      start += length;
    }
  }

  async writeAll(): Promise<void> {
    if (this.batch.objects.length > 0) this.send();
    while (this.out.length > 0) await this.writeOldest();
  }

  close(): void {
    void this.thread?.terminate();
  }
}
