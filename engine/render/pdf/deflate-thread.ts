// The program of the thread that compresses the pages of a long PDF.
import { parentPort } from 'node:worker_threads';
import { deflatedBatch } from './deflate.js';

parentPort?.on('message', (contents: string[]) => parentPort?.postMessage(deflatedBatch(contents)));
