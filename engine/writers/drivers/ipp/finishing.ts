import { type Attributes, attribute, numbersOf, stringsOf } from '../../../core/ipp/message.js';
import type { Finishing } from '../../../render/impose/settings.js';

/** The values of `finishings`, in RFC 8011 section 5.2.6. */
const CORNERS = { '*DEVD': 4, '*TOPLEFT': 20, '*BOTLEFT': 21, '*TOPRIGHT': 22, '*BOTRIGHT': 23 };
const EDGES = { '*DEVD': 9, '*LEFT': 24, '*TOP': 25, '*RIGHT': 26, '*BOT': 27 };
const SADDLE = 8;

/** Asks only for what the printer says that it has, since some refuse the whole job otherwise. */
export function finishingAttributes(
  finishing: Finishing,
  printer: Attributes,
  warn: (text: string) => void,
): Attributes {
  const { cornerStaple, edgeStitch, saddleStitch, outputBin } = finishing;
  const job: Attributes = {};
  const asked = [cornerStaple && CORNERS[cornerStaple], edgeStitch && EDGES[edgeStitch], saddleStitch && SADDLE];
  const wanted = asked.filter((code) => typeof code === 'number');
  const possible = wanted.filter((code) => numbersOf(printer, 'finishings-supported').includes(code));
  if (possible.length > 0) job.finishings = attribute.enum(...possible);
  if (possible.length < wanted.length) warn('The printer cannot staple as the file asks.');
  if (outputBin === undefined) return job;
  // IPP names its bins, so the number counts through the printer's own list.
  const bin = stringsOf(printer, 'output-bin-supported')[outputBin - 1];
  if (bin) job['output-bin'] = attribute.keyword(bin);
  else warn(`The printer has no output bin ${outputBin}.`);
  return job;
}
