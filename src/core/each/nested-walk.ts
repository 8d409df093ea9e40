import { PagewalkError } from '../base/errors';
import { JsonNode } from '../json/node';
import { parsePath } from '../json/path';
import type { Redactor } from '../requests/redactor';
import type { Each, WalkRequest } from '../requests/request';
import { eachQueryOf } from '../requests/same-query';
import { idOf } from '../shape/find-id';
import { IdIndex, hashInto } from '../walk/id-index';
import { itemAt, itemsOfPage, pageAt } from '../walk/items';
import { type Page, countOf } from '../walk/page';
import { type PageStore, isStoreError } from '../walk/page-store';
import type { Plan } from '../walk/plan';
import { progressOf, startOf } from '../walk/progress';
import type { Nested, WalkRecord } from '../walk/record';
import { readsAlike } from '../walk/state';
import { itemLimit, pageLimit } from '../walk/stepping/budget';
import { STOPPED, type Stop, type Verdict } from '../walk/verdict';
import type { Activity, FollowOptions, Walk } from '../walk/walk';
import { Branch, type BranchRun, type Keeper, type Outcome } from './branch';
import { Level } from './level';
import { MORE, groupedFindings, parentFindings, wholeVerdict } from './summary';
import { Turns } from './turns';

/** A walk, and a walk for each of its items, as one result. It drives them, and alone places their pages. */
export class NestedWalk implements WalkRecord {
  readonly block = undefined;
  activity?: Activity;
  private readonly level: Level;
  private readonly root: Branch;
  private list: Page[] = [];
  private wholePages: Page[] = [];
  private pause?: Stop = MORE;
  /** The ids so far, until one comes twice: children of different parents may share one. */
  private ids?: IdIndex;
  private controller?: AbortController;
  private listener: () => void = () => {};

  constructor(
    readonly parent: Walk,
    private each: Each,
    readonly keeper?: Keeper,
  ) {
    parent.connection.credentials.learnEach(each);
    this.level = new Level(each, parent);
    this.root = new Branch(parent, undefined, this.level);
  }

  get request(): WalkRequest {
    return this.parent.request.each === this.each
      ? this.parent.request
      : { ...this.parent.request, each: this.each };
  }
  get store(): PageStore {
    return this.parent.store;
  }
  get redactor(): Redactor {
    return this.parent.redactor;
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
    return { ...this.parent.plan, id: this.ids && !this.activity ? this.idField : undefined };
  }
  get verdict(): Verdict {
    const verdict = wholeVerdict(this.parent.verdict, this.root, this.activity ? MORE : this.pause);
    return { ...verdict, message: this.redactor.text(verdict.message) };
  }

  get nested(): Nested {
    const { root, parent, list } = this;
    const outer = parent.verdict.ended ? 1 : progressOf(parent);
    return {
      findings: () => [...parentFindings(parent, list), ...groupedFindings(root, list)],
      progress: outer && (outer * root.children.size) / Math.max(1, parent.itemCount),
    };
  }

  watch(listener: () => void): void {
    this.listener = listener;
  }

  /** All its pages from the first, fetching those that are missing. The page limit counts every walk's. */
  async *follow({ signal: outer, maxPages, maxItems = Infinity }: FollowOptions = {}): AsyncGenerator<
    Page,
    void
  > {
    if (this.activity) throw new PagewalkError('busy', 'The walk is still running. Stop it first.');
    const controller = (this.controller = new AbortController());
    const signal = outer ? AbortSignal.any([outer, controller.signal]) : controller.signal;
    const limit = maxPages ?? this.parent.services.limits.maxPages;
    const run = this.runOf(limit, signal);
    this.activity = { following: true, start: startOf(this) };
    [this.list, this.wholePages, this.ids, this.pause] = [[], [], new IdIndex(), undefined];
    this.root.forgetRefused();
    try {
      for await (const page of this.root.grow(run)) {
        const room = maxItems - this.itemCount;
        if (room <= 0 || countOf(page.kept) > room) {
          this.pause = itemLimit(maxItems);
          controller.abort();
          if (room <= 0) continue;
        }
        const placed = this.place(
          countOf(page.kept) > room ? { ...page, kept: page.kept.subarray(0, room * 2) } : page,
        );
        this.listener();
        if (!placed.fault) yield placed;
      }
      if (signal.aborted) this.pause ??= STOPPED;
      else if (run.turns.hasRefused) this.pause = pageLimit(limit, maxPages !== undefined);
    } catch (error) {
      if (!isStoreError(error)) throw error;
      this.abandon(error);
    } finally {
      controller.abort();
      this.activity = undefined;
      this.listener();
    }
  }

  async followAll(options?: FollowOptions): Promise<void> {
    const pages = this.follow(options);
    while (!(await pages.next()).done);
  }

  /** Fetches the parent's first page if it is missing, and no other, and lists what is here or kept. */
  async send(fetches = this.parent.pages.length === 0): Promise<Page | undefined> {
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
    const { parent, root, level } = this;
    const run = this.runOf(maxPages, signal);
    const child = await root.childFor(
      itemAt(parent, position, false) as Buffer,
      position,
      pageAt(parent, position) as Page,
      parent,
      level,
      run,
    );
    await child?.collect(run);
    return {
      outcome: child?.outcome,
      items: child?.result.reduce((sum, { kept }) => sum + countOf(kept), 0) ?? 0,
    };
  }

  stop(): void {
    this.controller?.abort();
  }

  abandon({ code, message }: PagewalkError): void {
    this.pause = { reason: code, message };
  }

  canAdopt(request: WalkRequest): boolean {
    return (
      this.parent.canAdopt(request) &&
      readsAlike({ ...request, repeatable: this.request.repeatable }, this.request) &&
      eachQueryOf(request.each) === eachQueryOf(this.each)
    );
  }

  adopt(request: WalkRequest, secrets: readonly string[]): Promise<void> {
    this.each = request.each ?? this.each;
    return this.parent.adopt(request, secrets);
  }

  async close(): Promise<void> {
    this.stop();
    await Promise.all([this.parent.close(), this.level.close()]);
  }

  /** That of the walks whose items are the result. */
  private get idField(): string | undefined {
    let id = this.parent.plan.id;
    for (let level: Level | undefined = this.level; level && !level.each.as; level = level.below)
      id = level.id;
    return id;
  }

  private runOf(maxPages: number, signal: AbortSignal): BranchRun {
    const { request, connection } = this.parent;
    const width = request.delayMs || this.each.delayMs ? 1 : (request.parallel ?? this.each.parallel ?? 1);
    const onWait = ({ activity }: Walk): void => {
      if (!this.activity || (!activity?.wait && (this.activity.wait?.until ?? Infinity) > Date.now())) return;
      this.activity.wait = activity?.wait;
      this.listener();
    };
    return {
      turns: new Turns(maxPages, () => Math.max(1, Math.min(width, connection.quota)), signal),
      signal,
      width,
      keeper: this.keeper,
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

/** What a front end runs. */
export type AnyWalk = Walk | NestedWalk;
