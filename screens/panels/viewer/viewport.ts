import { counted, Failure, information, type Message } from '../../../engine/core/messages.js';
import { widthOf } from '../../../engine/core/text.js';
import type { Hit } from '../../../engine/spool/report/find.js';
import type { Row } from './layout.js';
import type { ReportWindow } from './report-window.js';

const CONTROL = /^(?:[TB]|([PW]?)([+-]?)(\d{1,7}))$/;

export const isControl = (text: string): boolean => CONTROL.test(text.toUpperCase());

/** Which rows and columns of a report are on the screen, and every way of moving them. */
export class Viewport {
  height = 1;
  width = 1;
  isFolded = false;
  /** It stays at the bottom as the file grows. */
  isFollowing = false;
  /** The lines at the head of a page, and the columns at the left, that stay in view. */
  frozen = { lines: 0, columns: 0 };
  private wantedLeft = 1;

  constructor(
    private readonly window: ReportWindow,
    private readonly tell: (message: Message) => void,
  ) {}

  get frozenColumns(): number {
    return this.isFolded ? 0 : Math.min(this.frozen.columns, this.width - 10);
  }

  get left(): number {
    return this.isFolded ? 1 : Math.max(this.wantedLeft, this.frozenColumns + 1);
  }

  /** The last column in view. */
  get right(): number {
    return this.left + this.width - this.frozenColumns - 1;
  }

  /** The frozen headings are those of the page at the top, so they always belong to the rows under them. */
  visible(): { headings: Row[]; body: Row[]; hasMore: boolean } {
    const ahead = this.window.rows(2 * this.height + 1);
    const page = ahead[0]?.page ?? 1;
    const onPage = this.window
      .loadedRows(page)
      .filter(({ line, kind }) => line <= this.frozen.lines && kind !== 'break');
    const headings = onPage.slice(0, Math.max(0, this.height - 4));
    const rest = ahead.filter((row) => !headings.includes(row));
    const room = this.height - headings.length;
    return { headings, body: rest.slice(0, room), hasMore: rest.length > room };
  }

  async turn(direction: 1 | -1): Promise<void> {
    const { headings, body, hasMore } = this.visible();
    this.isFollowing = false;
    if (direction > 0 ? !hasMore : this.window.isAtTop) {
      return this.tell(information('CPF5203', `Already at the ${direction > 0 ? 'bottom' : 'top'} of the file.`));
    }
    const hidden = this.window.rows(this.height).filter((row) => headings.includes(row)).length;
    // Going back stops a row short, because it never rests on a page break and would otherwise skip a row.
    await this.window.move(direction > 0 ? hidden + body.length : 1 + headings.length - this.height);
  }

  shift(direction: 1 | -1): void {
    const step = this.width - this.frozenColumns;
    const widest = this.window.rows(this.height).reduce((most, { text }) => Math.max(most, widthOf(text)), 0);
    const isAtEdge = direction > 0 ? widest <= this.right || this.isFolded : this.left === this.frozenColumns + 1;
    if (isAtEdge)
      return this.tell(information('GBR1030', `There is nothing further to the ${direction > 0 ? 'right' : 'left'}.`));
    // It stops where the widest line ends, so that the last columns are seen with as much as fits before them.
    this.wantedLeft = Math.max(
      1,
      Math.min(this.left + direction * step, direction > 0 ? widest - step + 1 : this.left),
    );
  }

  async obey(control: string): Promise<void> {
    const { window } = this;
    const match = CONTROL.exec(control.toUpperCase());
    if (!match) {
      throw new Failure('GBR1031', `${control} is not a control. Try P5, +5, W20, T or B.`, {
        cause: 'Control moves about the report.',
        remedy: 'To look for text, use Find.',
      });
    }
    const [whole, kind, sign, digits] = match;
    const amount = Number(digits) * (sign === '-' ? -1 : 1);
    const page = window.rows(1)[0]?.page ?? 1;
    if (kind !== 'W') this.isFollowing = whole === 'B';
    if (whole === 'T') await window.goTo(1);
    else if (whole === 'B') await this.toBottom();
    else if (kind === 'W') this.wantedLeft = Math.min(32_767, Math.max(1, sign ? this.left + amount : amount));
    else if (kind === 'P') await this.toPage(sign ? page + amount : amount);
    else if (sign) await window.move(amount);
    else await window.goTo(page, amount);
  }

  toBottom(): Promise<void> {
    return this.window.toBottom(this.height - this.visible().headings.length);
  }

  async toPage(page: number): Promise<void> {
    const { pageCount } = this.window;
    if (page > pageCount) this.tell(information('GBR1032', `The file has only ${counted(pageCount, 'page')}.`));
    await this.window.goTo(page);
  }

  /** Brings a hit into view: to `row` of the screen, unless it is in view already and may stay where it is. */
  async reveal(hit: Hit, row: number, mayStay: boolean): Promise<void> {
    const holdsHit = ({ page, line, kind, offset }: Row): boolean =>
      page === hit.page &&
      line === hit.line &&
      kind === 'text' &&
      (!this.isFolded || (hit.column > offset && hit.column <= offset + this.width));
    const isInView = (): boolean => {
      const { headings, body } = this.visible();
      return [...headings, ...body].some(holdsHit);
    };
    this.isFollowing = false;
    if (!mayStay || !isInView()) {
      await this.window.goTo(hit.page, hit.line);
      // Rows of the page before would give the screen that page's number and headings.
      const above = this.window.loadedRows(hit.page).filter(({ line }) => line < hit.line).length;
      await this.window.move(-Math.min(row - 1, above));
      await this.window.load();
      const index = this.window.loadedRows(hit.page).findIndex(holdsHit);
      if (!isInView() && index >= 0) await this.window.move(index - above + Math.min(row - 1, above));
    }
    const end = hit.column + hit.width - 1;
    if (end > this.frozenColumns && (hit.column < this.left || end > this.right)) {
      this.wantedLeft = Math.max(1, Math.min(hit.column, end + 10 - (this.width - this.frozenColumns)));
    }
  }
}
