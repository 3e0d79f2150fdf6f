// SCHEDULE(*IMMED): a writer prints the pages of an open file that have ended, keeps the file, and goes on as more end.
import { Failure } from '../../core/messages.js';
import { describeFile, type SpooledFile } from '../spooled-file.js';

/** Copies and page ranges are of the whole file, so a file that has either waits for its end. */
export function hasInstalment({
  schedule,
  copies,
  extras,
}: Pick<SpooledFile, 'schedule' | 'copies' | 'extras'>): boolean {
  const { wholePages = 0, restartPage = 1, firstPageToPrint = 1, lastPageToPrint } = extras;
  return (
    schedule === '*IMMED' && copies === 1 && firstPageToPrint === 1 && !lastPageToPrint && wholePages >= restartPage
  );
}

/** For whatever would make a copy of a file, which would look whole and not be. */
export function requireClosed(file: SpooledFile): void {
  if (!file.isOpen) return;
  throw new Failure('GBR2362', `${describeFile(file)} is still arriving.`, {
    cause: 'It is open, so a copy of it would lack its end.',
    remedy: 'Wait until it is complete. DSPSPLF shows it as it grows.',
  });
}
