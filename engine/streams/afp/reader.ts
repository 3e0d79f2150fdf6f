import type { Checkpoint, ReadPage, ReadRequest } from '../format.js';
import { Composer, skipField } from './composer.js';
import { begun, ended, FIELD, type Field, fieldsOf, KIND } from './fields.js';
import { Job } from './job.js';
import { pageOf } from './layout.js';
import { sidesOf } from './medium-maps.js';
import { type AfpObject, ObjectBuilder } from './objects.js';
import { nameAt } from './operands.js';
import { RESOURCE_KINDS, type Stretch } from './resources.js';

/** All that a page depends on from before it. Resources are kept as offsets, so it stays small. */
interface State {
  stretches: Stretch[];
  mediumMap?: string;
  /** Whether the next page goes on the back of a sheet, if sheets have backs. */
  isBack?: boolean;
}

/** Joined print files each bring their own resources. The first stretch and this many of the latest stay in force. */
const LATEST_STRETCHES = 7;

function beginsResources(field: Field): boolean {
  const kind = begun(field);
  return kind === KIND.resourceGroup || kind === KIND.resource || RESOURCE_KINDS.includes(kind ?? -1);
}

function withStretch(stretches: readonly Stretch[], added: Stretch): Stretch[] {
  const alike = stretches.filter(({ isMaps }) => isMaps === added.isMaps);
  const dropped = alike.length > LATEST_STRETCHES ? alike[1] : undefined;
  return [...stretches.filter((stretch) => stretch !== dropped), added];
}

/** Walks the fields of a stream, and keeps track of what stands between its pages. */
class Walker {
  private state: State;
  private page: { builder: ObjectBuilder; start: Checkpoint } | undefined;
  private resources: { start: number; kind: number } | undefined;
  private isInDocument = false;
  private lastOffset = 0;

  constructor(
    private readonly job: Job,
    from: Checkpoint | undefined,
  ) {
    this.state = (from?.state as State | undefined) ?? { stretches: [] };
    job.resources.use(this.state.stretches);
  }

  private use(stretches: Stretch[]): void {
    this.job.resources.use(stretches);
    this.job.forget();
  }

  private endResources(end: number): void {
    if (!this.resources) return;
    const { start, kind } = this.resources;
    const stretch = kind === KIND.mediumMap ? { start, end, isMaps: true } : { start, end };
    this.state = { ...this.state, stretches: withStretch(this.state.stretches, stretch) };
    this.resources = undefined;
    this.use(this.state.stretches);
  }

  private betweenPages(field: Field): void {
    const [kind, endedKind] = [begun(field), ended(field)];
    const isStructure = [KIND.document, KIND.pageGroup, KIND.page].some((each) => each === (kind ?? endedKind));
    if (isStructure || field.id === FIELD.invokeMediumMap) this.endResources(field.offset);
    this.job.offset = field.offset;
    if (kind === KIND.page) {
      this.page = { builder: new ObjectBuilder(field), start: { offset: field.offset, state: this.state } };
    } else if (kind === KIND.document || endedKind === KIND.document) {
      this.isInDocument = kind !== undefined;
      this.state = { stretches: this.state.stretches };
    } else if (field.id === FIELD.invokeMediumMap) {
      this.state = { stretches: this.state.stretches, mediumMap: nameAt(field.data, 0) };
    } else if (this.resources) {
      return;
    } else if (beginsResources(field)) {
      this.resources = { start: field.offset, kind: field.id & 0xff };
    } else if (field.id === FIELD.text) {
      this.job.warn(`The text at offset ${field.offset} is on no page, and is not shown.`);
    } else if (kind === undefined && endedKind === undefined && field.id !== FIELD.resourceMap) {
      skipField(field, this.job);
    }
  }

  /** Returns true if the open page is over. A field that ends it without being part of it must be given again. */
  take(field: Field): 'page' | 'page before' | undefined {
    this.lastOffset = field.offset;
    if (!this.page) return void this.betweenPages(field);
    if (begun(field) === KIND.page || ended(field) === KIND.document) return 'page before';
    return this.page.builder.add(field) ? 'page' : undefined;
  }

  /** A page may carry resources for itself alone. */
  private ownResources({ parts }: AfpObject): Stretch | undefined {
    const index = parts.findIndex((part) => 'kind' in part && part.kind === KIND.resourceGroup);
    const [start, end] = [parts[index], parts[index + 1]].map(
      (part) => part && ('kind' in part ? part.begin : part).offset,
    );
    return start === undefined ? undefined : { start, end: end ?? this.lastOffset };
  }

  async finishPage(isWhole: boolean): Promise<ReadPage[]> {
    if (!this.page) return [];
    const { job, state } = this;
    const { builder, start } = this.page;
    this.page = undefined;
    if (!isWhole) job.warn(`The page at offset ${start.offset} has no end, so part of it may be missing.`);
    job.spent = { pixels: 0, includes: 0 };
    const own = this.ownResources(builder.object);
    if (own) this.use([...state.stretches, own]);
    const sides = await job.remember(`sides ${state.mediumMap}`, () => sidesOf(state.mediumMap, job));
    const side = sides.at(state.isBack ? -1 : 0);
    const page = new Composer(job, side?.suppressed);
    await page.compose(builder.object);
    let { drawing } = page;
    if (side && side.overlays.length > 0) {
      const sheet = new Composer(job, side.suppressed);
      for (const name of side.overlays) await sheet.include(KIND.overlay, name, { x: 0, y: 0, rotation: 0 });
      sheet.add(drawing, { ...side.offset, rotation: 0 });
      drawing = sheet.drawing;
    }
    if (own) this.use(state.stretches);
    if (sides.length > 1) this.state = { ...state, isBack: !state.isBack };
    return [{ page: pageOf(drawing, page.size), start }];
  }

  async finish(): Promise<ReadPage[]> {
    if (this.isInDocument && !this.page) {
      this.job.warn(`The document is cut short after offset ${this.lastOffset}, so pages may be missing.`);
    }
    return this.finishPage(false);
  }
}

export async function* readAfp(request: ReadRequest): AsyncGenerator<ReadPage> {
  const { source, from } = request;
  const job = new Job(request);
  const walker = new Walker(job, from);
  for await (const fields of fieldsOf(source, from?.offset ?? 0, (text) => job.warn(text))) {
    for (const field of fields) {
      const ending = walker.take(field);
      if (ending) yield* await walker.finishPage(ending === 'page');
      if (ending === 'page before') walker.take(field);
    }
  }
  yield* await walker.finish();
  job.reportSkipped();
}
