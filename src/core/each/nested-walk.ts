import type { PagewalkError } from '../base/errors';
import { JsonNode } from '../json/node';
import { parsePath } from '../json/path';
import type { Redactor } from '../requests/redactor';
import { type Each, type WalkRequest, levelsOf } from '../requests/request';
import { areAlike } from '../requests/same-query';
import { idOf } from '../shape/find-id';
import { IdIndex, hashInto } from '../walk/id-index';
import { itemAt, itemsOfPage, pageAt } from '../walk/items';
import type { ListWalk } from '../walk/list-walk';
import { type Page, countOf } from '../walk/page';
import { type PageStore, isStoreError } from '../walk/page-store';
import type { Plan } from '../walk/plan';
import { progressOf } from '../walk/progress';
import type { Nested } from '../walk/record';
import { itemLimit, pageLimit } from '../walk/stepping/budget';
import type { StoredWalk } from '../walk/stored-schema';
import { STOPPED, type Stop, type Verdict } from '../walk/verdict';
import { BaseWalk, type CheckpointStore, type FollowOptions, type Walk } from '../walk/walk';
import { Branch, type BranchRun, type Outcome } from './branch';
import { Level } from './level';
import { Limiter } from './limiter';
import { StoredChildren } from './stored-children';
import { MORE, groupedFindings, parentFindings, wholeVerdict } from './summary';

/** A walk, and a walk for each of its items, as one result. It drives them, and alone places their pages. */
export class NestedWalk extends BaseWalk implements Walk {
  readonly block = undefined;
  readonly steps = undefined;
  private readonly level: Level;
  private readonly root: Branch;
  private list: Page[] = [];
  private wholePages: Page[] = [];
  private pause?: Stop = MORE;
  /** The ids so far, until one comes twice: children of different parents may share one. */
  private ids?: IdIndex;

  constructor(
    readonly top: ListWalk,
    private each: Each,
    checkpoints?: CheckpointStore,
    /** Pages that the user has agreed to, on top of the usual limit. */
    private readonly agreedPages = 0,
  ) {
    super();
    top.connection.credentials.learnEach(each);
    this.level = new Level(each, top, checkpoints);
    this.root = new Branch(top, undefined, this.level);
  }

  get request(): WalkRequest {
    return this.top.request.each === this.each ? this.top.request : { ...this.top.request, each: this.each };
  }
  get store(): PageStore {
    return this.top.store;
  }
  get redactor(): Redactor {
    return this.top.redactor;
  }
  get pages(): readonly Page[] {
    return this.wholePages;
  }
  get allPages(): readonly Page[] {
    return this.list;
  }
  get itemCount(): number {
    const last = this.list.at(-1);
    return last ? last.itemsBefore + countOf(last.kept) : 0;
  }
  get failedPage(): Page | undefined {
    return this.list.length > this.wholePages.length ? this.list.find(({ fault }) => fault) : undefined;
  }
  get plan(): Plan {
    return { ...this.top.plan, id: this.ids && !this.activity ? this.idField : undefined };
  }
  get verdict(): Verdict {
    const verdict = wholeVerdict(this.top.verdict, this.root, this.activity ? MORE : this.pause);
    return { ...verdict, message: this.redactor.text(verdict.message) };
  }

  get nested(): Nested {
    const { root, top: parent, list } = this;
    const outer = parent.verdict.ended ? 1 : progressOf(parent);
    return {
      findings: () => [...parentFindings(parent, list), ...groupedFindings(root, list)],
      progress: outer && (outer * root.children.size) / Math.max(1, parent.itemCount),
    };
  }

  restore(): Promise<void> {
    return this.top.restore();
  }

  /** All its pages from the first, fetching those that are missing. The page limit counts every walk's. */
  async *follow({ signal: outer, maxPages, maxItems = Infinity }: FollowOptions = {}): AsyncGenerator<
    Page,
    void
  > {
    const signal = this.startRun(this, true, outer);
    const limit = maxPages ?? this.top.services.limits.maxPages + this.agreedPages;
    // Where the parents are the result, the children of those beyond the limit are not wanted.
    const run = { ...this.runOf(limit, signal), maxItems: this.each.as ? maxItems : undefined };
    [this.list, this.wholePages, this.ids, this.pause] = [[], [], new IdIndex(), undefined];
    this.root.forgetChildren();
    try {
      for await (const page of this.root.fetchPages(run)) {
        const room = maxItems - this.itemCount;
        if (!run.maxItems && (room <= 0 || countOf(page.kept) > room)) {
          this.pause = itemLimit(maxItems);
          this.stop();
          if (room <= 0) continue;
        }
        const placed = this.place(
          countOf(page.kept) > room ? { ...page, kept: page.kept.subarray(0, room * 2) } : page,
        );
        this.listener();
        if (!placed.fault) yield placed;
      }
      if (signal.aborted) this.pause ??= STOPPED;
      else if (run.limiter.stop) this.pause = run.limiter.stop;
      else if (this.top.verdict.reason === 'max-items' && !run.limiter.hasRefused)
        this.pause = itemLimit(maxItems);
      else if (run.limiter.hasRefused) this.pause = pageLimit(limit, maxPages !== undefined);
    } catch (error) {
      if (!isStoreError(error)) throw error;
      this.abandon(error);
    } finally {
      this.stop();
      this.endRun();
    }
  }

  /** Fetches the parent's first page if it is missing, and no other, and lists what is here or kept. */
  async send(fetches = this.top.pages.length === 0): Promise<Page | undefined> {
    await this.followAll({ maxPages: fetches ? 1 : 0 });
    if (this.pause?.reason === 'max-pages') this.pause = MORE;
    return this.list.at(0);
  }

  /** Walks the child of one item ahead of the others, up to `maxPages`. It is not fetched again. */
  async tryItem(
    position: number,
    maxPages: number,
    signal: AbortSignal,
  ): Promise<{ outcome?: Outcome; items: number }> {
    const run = this.runOf(maxPages, signal);
    const page = pageAt(this.top, position) as Page;
    const child = await this.root.childFor(
      itemAt(this.top, position, false) as Buffer,
      position - page.itemsBefore,
      page,
      run,
    );
    await child?.collect(run);
    return {
      outcome: child?.outcome,
      items: child?.result.reduce((sum, { kept }) => sum + countOf(kept), 0) ?? 0,
    };
  }

  abandon({ code, message }: PagewalkError): void {
    this.pause = { reason: code, message };
  }

  canAdopt(request: WalkRequest): boolean {
    const [before, after] = [this.request, request].map(levelsOf);
    // A child that was skipped is done with, so no status can be taken out of `skip`.
    const skipsAsMuch = before.every(({ skip = [] }, at) =>
      skip.every((status) => after.at(at)?.skip?.includes(status)),
    );
    return skipsAsMuch && areAlike(request, this.request, 'query', 'reading');
  }

  async adopt(request: WalkRequest, secrets?: readonly string[]): Promise<void> {
    await this.top.adopt(request, secrets);
    this.each = request.each ?? this.each;
    this.level.configure(this.each);
    // They come back from their checkpoints, with today's request.
    if (this.level.checkpoints) this.root.forgetChildren(true);
  }

  async save(): Promise<StoredWalk> {
    const { checkpoints } = this.level;
    return {
      ...(await this.top.save()),
      request: this.request,
      children: checkpoints instanceof StoredChildren ? checkpoints.places : undefined,
    };
  }

  async close(): Promise<void> {
    this.stop();
    await Promise.all([this.top.close(), this.level.close()]);
  }

  /** That of the walks whose items are the result. */
  private get idField(): string | undefined {
    let id = this.top.plan.id;
    for (let level: Level | undefined = this.level; level && !level.each.as; level = level.below)
      id = level.siblings.id;
    return id;
  }

  private runOf(maxPages: number, signal: AbortSignal): BranchRun {
    // Only the deepest level has children of several parents under way at once.
    let deepest = this.level;
    while (deepest.below) deepest = deepest.below;
    const { width } = deepest;
    const onWait = ({ activity }: ListWalk): void => {
      const isWaiting = (this.activity?.wait?.until ?? Infinity) > Date.now();
      if (this.activity && (activity?.wait || !isWaiting)) this.showWait(activity?.wait);
    };
    return {
      limiter: new Limiter(maxPages, () => Math.max(1, Math.min(width, this.top.connection.quota)), signal),
      signal,
      onWait,
    };
  }

  private place(page: Page): Page {
    const number = this.list.length + 1;
    const placed = Object.assign(page, { id: number, number, itemsBefore: this.itemCount, duplicates: [] });
    this.list.push(placed);
    if (!placed.fault) this.wholePages.push(placed);
    const path = this.ids && this.idField && parsePath(this.idField);
    const hash = new Uint32Array(2);
    for (const item of path ? itemsOfPage(this, placed, 0, countOf(placed.kept), false) : []) {
      hashInto((path && idOf(JsonNode.of(item), path)) || '', hash, 0);
      if (this.ids?.add(hash[0], hash[1]) !== undefined) this.ids = undefined;
    }
    return placed;
  }
}
