import { PagewalkError } from '../base/errors';
import { yieldToEventLoop } from '../base/event-loop';
import type { Sendable } from '../base/masked';
import { type PageRequest, requestOfKey } from '../base/page-request';
import type { OriginBlock, OriginChoice } from '../http/origins';
import type { Redactor } from '../requests/redactor';
import type { WalkRequest } from '../requests/request';
import { sameQuery } from '../requests/same-query';
import { type Step, requestAt } from '../strategies/strategy';
import { Connection, type Network } from './connection/connection';
import { MayWrite, type Purpose } from './connection/gate';
import type { Page, Relation, Retry } from './page';
import { PageList } from './page-list';
import { PageLoader, type RunContext } from './page-loader';
import { type PageStore, isStoreError } from './page-store';
import { type Plan, emptyPlan } from './plan';
import { type Start, startOf } from './progress';
import type { WalkRecord } from './record';
import { type WalkState, detectAgain, readsAlike, withLinkHeader, withOptions } from './state';
import { advance } from './stepping/advance';
import { type Bounds, Budget, itemLimit } from './stepping/budget';
import { destinationOf } from './stepping/destination';
import { earlyRequests } from './stepping/look-ahead';
import { canProbe } from './stepping/next-page';
import type { StoredWalk } from './stored-schema';
import { outlineOf, restoreState, toStored } from './stored-walk';
import { INTERRUPTED, STOPPED, type Verdict, blockMessage, verdictOf } from './verdict';
import { type Verification, verify } from './verify';

/** What a walk needs from the program around it. */
export interface WalkServices extends Network {
  store: PageStore;
}

export interface Activity {
  following: boolean;
  start: Start;
  /** A wait that is under way. `until` is a `Date.now` time. */
  wait?: Retry & { until: number };
}

export interface FollowOptions extends Bounds {
  signal?: AbortSignal;
  /** Gives the pages that are here already too. */
  fromStart?: boolean;
  /** For a walk that shares its connection. It then fetches nothing ahead. */
  turn?: Turn;
  purpose?: Purpose;
}

/** Waits until the walk may fetch, and gives what ends its turn; or nothing, if it may fetch no more. */
export type Turn = () => Promise<((broughtPage: boolean) => void) | undefined>;

/** `secrets` are the values that came from variables. Nothing is sent yet. Throws if the request cannot be sent. */
export function openWalk(
  request: WalkRequest,
  services: WalkServices,
  secrets: readonly string[] = [],
): Walk {
  return new Walk(request, new Connection(request, secrets, services), services);
}

/** The walk that `stored` was saved from. Nothing is sent. */
export async function restoreWalk(stored: StoredWalk, services: WalkServices): Promise<Walk> {
  const connection = new Connection(stored.request, stored.secrets, services, stored);
  const loader = new PageLoader(stored.request, connection, services.store);
  return new Walk(stored.request, connection, services, await restoreState(stored, loader));
}

/** One run of a request: the loop that the panel and the command line both drive. It alone replaces its state. */
export class Walk implements WalkRecord {
  private loader: PageLoader;
  private running?: { activity: Activity; controller: AbortController };
  private listener: () => void = () => {};

  constructor(
    request: WalkRequest,
    readonly connection: Connection,
    readonly services: WalkServices,
    private state: WalkState = { plan: emptyPlan(), list: new PageList() },
  ) {
    this.loader = new PageLoader(request, connection, services.store);
  }

  get request(): WalkRequest {
    return this.loader.request;
  }
  get plan(): Plan {
    return this.state.plan;
  }
  get redactor(): Redactor {
    return this.connection.credentials.redactor;
  }
  get store(): PageStore {
    return this.services.store;
  }
  get pages(): readonly Page[] {
    return this.state.list.pages;
  }
  get allPages(): readonly Page[] {
    return this.state.list.all;
  }
  get itemCount(): number {
    return this.state.list.itemCount;
  }
  get verification(): Verification | undefined {
    return this.state.verification;
  }
  get activity(): Readonly<Activity> | undefined {
    return this.running?.activity;
  }
  /** The page from which Follow all goes on. */
  get tail(): Page | undefined {
    return this.state.list.tail;
  }
  get failedPage(): Page | undefined {
    return this.state.list.failed?.page;
  }

  get verdict(): Verdict {
    const verdict = verdictOf(this.state, this.block, this.mayProbe);
    return { ...verdict, message: this.redactor.text(verdict.message) };
  }

  get block(): (OriginBlock & { page: Page }) | undefined {
    const page = this.tail;
    const block = page?.step.kind === 'next' ? this.blockOf(page.step.request, page) : undefined;
    return block && page && { ...block, page };
  }

  /** Whether Follow all would put a doubt about the only page to the server. */
  get mayProbe(): boolean {
    const { tail, plan, pages } = this;
    if (pages.length !== 1 || !tail || plan.probed) return false;
    const saysMore = tail.step.kind === 'stuck' && tail.step.reason === 'signals-disagree';
    return (tail.doubt !== undefined || saysMore) && canProbe(tail, this.request);
  }

  get repeatRefusal(): PagewalkError | undefined {
    return this.connection.gate.refusalOf(this.loader.first, { purpose: 'next-page', owner: this.request });
  }

  /** Has `listener` called whenever a page, a wait or the activity has changed. */
  watch(listener: () => void): void {
    this.listener = listener;
  }

  /** Fetches the first page, and no other. */
  send(): Promise<Page | undefined> {
    return this.run(async (run) => this.pages.at(0) ?? this.advance(undefined, run));
  }

  /** The page that `relation` leads to from `from` if it is here already, or else the request that would fetch it. */
  destination(relation: Relation, from: Page): Page | PageRequest | undefined {
    const found = destinationOf(relation, from, this.state.list, (linked) => this.routed(linked));
    return !found || 'id' in found ? found : this.routed(found);
  }

  /** Gives the page that `relation` leads to, fetching it only if it is not here already. */
  async go(relation: Relation, from: Page): Promise<Page | undefined> {
    const destination = this.destination(relation, from);
    if (!destination || 'id' in destination) return destination;
    const block = this.blockOf(destination, from);
    if (block && relation === 'next' && from === this.tail) return undefined;
    if (block) throw new PagewalkError(block.reason, blockMessage(block, from.number, relation));
    return this.run(async (run) => {
      if (relation === 'next') return this.advance(from, run);
      const { list } = this.state;
      list.clearFailure();
      const read = await this.loader.load(destination, this.plan, run);
      this.update({ plan: read.plan });
      return read.page.fault
        ? list.fail(read.page)
        : list.add(read, relation, from, this.loader.neighbours(read.plan));
    });
  }

  /** Each page that adds to the result, from where the walk stands until it ends or is stopped. A slow reader slows it. */
  async *follow({ signal, fromStart, turn, purpose, ...bounds }: FollowOptions = {}): AsyncGenerator<
    Page,
    void
  > {
    const budget = new Budget(this, bounds, this.services.limits.maxPages, this.state.pause);
    const run = { ...this.begin(true, signal), purpose };
    if (!turn)
      run.ahead = (request, previous, head) =>
        earlyRequests({ request, previous, head }, this.state, this.loader, budget);
    // What comes after a first page may replace it, or show that another of its lists is the items.
    const isHeldBack = (): boolean =>
      this.pages.length === 1 && (this.pages[0].otherLists !== undefined || this.mayProbe);
    const held = fromStart ? this.pages.map(({ id }) => id) : [];
    const release = (): Page[] =>
      held
        .splice(0)
        .flatMap((id) =>
          this.pages.at(id - 1)?.id === id
            ? this.pages[id - 1]
            : (this.pages.find((page) => page.id === id) ?? []),
        );
    try {
      try {
        for await (const page of this.fetchPages(budget, run, turn)) {
          held.push(page.id);
          if (!isHeldBack()) yield* release();
        }
      } catch (error) {
        this.pauseOn(error, run);
      }
      yield* release();
    } finally {
      this.finish();
    }
  }

  /** `follow`, for a caller that reads the result afterwards. */
  async followAll(options?: FollowOptions): Promise<void> {
    const pages = this.follow(options);
    while (!(await pages.next()).done);
  }

  stop(): void {
    this.running?.controller.abort();
  }

  /** Pauses the walk because it may not go on, or because its items could not be delivered. */
  abandon({ code, message, remedies }: PagewalkError): void {
    this.update({ pause: { reason: code, message, remedies } });
  }

  /** Whether `request` differs only in credentials and options, so that this walk can go on with it. */
  canAdopt(request: WalkRequest): boolean {
    return sameQuery(request, this.request);
  }

  /** Takes new credentials or options. Pages that are here already are read again if their meaning has changed. */
  async adopt(request: WalkRequest, secrets: readonly string[] = []): Promise<void> {
    await this.reread(request);
    this.connection.configure(request, secrets);
  }

  /** The same, for the paging options alone. */
  async reread(request: WalkRequest): Promise<void> {
    await this.run(async () => {
      const loader = new PageLoader(request, this.connection, this.store);
      const state = readsAlike(request, this.request) ? this.state : await withOptions(this.state, loader);
      [this.loader, this.state] = [loader, state];
    }, true);
  }

  /** What `request` would ask for after `page`. Nothing is sent or changed. */
  async preview(request: WalkRequest, page: Page): Promise<Step> {
    if (readsAlike(request, this.request)) return page.step;
    const loader = new PageLoader(request, this.connection, this.store);
    const read = await loader.reread(
      page,
      await detectAgain(this.pages, this.plan, loader),
      this.state.list.before(page),
    );
    return read.page.step;
  }

  /** Goes on as if `page` had come with this Link header, or with its own again. The pages after it are dropped. */
  async overrideLinks(page: Page, header: Sendable | undefined): Promise<void> {
    await this.run(async () => (this.state = await withLinkHeader(this.state, this.loader, page, header)));
  }

  /** Shows or masks the preset's sensitive fields. It applies at once, also while the walk runs. */
  setReveal(reveal: true | undefined): void {
    this.loader = new PageLoader({ ...this.request, reveal }, this.connection, this.store);
  }

  chooseOrigin(origin: string, choice: OriginChoice): void {
    this.connection.credentials.chooseOrigin(origin, choice);
  }

  /** Whether a link on `page` may be opened with the user's credentials. */
  trustsLink(url: string, page: Page): boolean {
    const linked = page.head && requestAt({ ...page.head, request: page.request }, url);
    return linked !== undefined && this.connection.credentials.trusts(linked) && !this.blockOf(linked, page);
  }

  /** Walks again at another page size, into `store`, and keeps what only one of the two walks saw. */
  async verify(
    store: PageStore,
    signal: AbortSignal,
    onProgress?: (fraction: number) => void,
  ): Promise<void> {
    const open = (request: WalkRequest): Walk =>
      new Walk(request, this.connection, { ...this.services, store });
    this.update({ verification: await verify(this, open, signal, onProgress) });
  }

  /** With its store, all that the walk needs to go on in another process. It holds credentials. */
  save(): Promise<StoredWalk> {
    return toStored({ ...this.state, pause: this.running ? INTERRUPTED : this.state.pause }, this.loader);
  }

  outline(): StoredWalk {
    return outlineOf(this.state, this.loader);
  }

  /** Takes the pages of `stored` in place of its own, and keeps its own request and credentials. */
  async load(stored: StoredWalk): Promise<void> {
    this.state = await restoreState(stored, this.loader);
    for (const key of stored.lost) this.connection.markAnswered(requestOfKey(key), false);
  }

  /** A link's request as it would be sent. */
  routed(linked: PageRequest): PageRequest {
    return this.loader.route(linked, this.plan);
  }

  /** Ends its connections. The store belongs to the caller. */
  close(): Promise<void> {
    this.stop();
    return this.connection.close();
  }

  private async *fetchPages(budget: Budget, run: RunContext, turn?: Turn): AsyncGenerator<Page, void> {
    for (this.keepTo(budget, this.tail); ; await yieldToEventLoop(run.signal)) {
      const { tail, mayProbe } = this;
      if (tail && (tail.step.kind === 'next' ? this.block : !mayProbe)) return;
      if (budget.pause) return mayProbe ? undefined : this.update({ pause: budget.pause });

      const known = this.pages.length;
      const endTurn = await turn?.();
      if (turn && !endTurn) return;
      const page = await this.advance(tail, run).finally(() => endTurn?.(this.pages.length > known));
      if (page.fault || (this.mayProbe && page === tail)) return;
      if (this.pages.length === known) continue;
      await this.state.list.shelveBehind(page, this.store);
      budget.spend(page);
      this.keepTo(budget, page);
      this.listener();
      yield page;
    }
  }

  private async advance(from: Page | undefined, run: RunContext): Promise<Page> {
    const { state, page } = await advance(this.state, from, this.loader, run);
    this.state = state;
    return page;
  }

  private keepTo({ maxItems }: Budget, page: Page | undefined): void {
    if (!page || this.itemCount <= maxItems) return;
    this.state.list.withhold({ page: page.id, count: this.itemCount - maxItems });
    this.update({ pause: itemLimit(maxItems) });
  }

  private blockOf(linked: PageRequest, from: Page): OriginBlock | undefined {
    return this.connection.credentials.block(linked, from.head?.url ?? from.request.url);
  }

  private update(change: Partial<WalkState>): void {
    this.state = { ...this.state, ...change };
  }

  private async run<Result>(
    work: (run: RunContext) => Promise<Result>,
    staysPaused = false,
  ): Promise<Result | undefined> {
    const run = this.begin(false, undefined, staysPaused);
    try {
      return await work(run);
    } catch (error) {
      return void this.pauseOn(error, run);
    } finally {
      this.finish();
    }
  }

  private begin(following: boolean, outer?: AbortSignal, staysPaused = false): RunContext {
    if (this.running) throw new PagewalkError('busy', 'The walk is still running. Stop it first.');
    const activity: Activity = { following, start: startOf(this) };
    const controller = new AbortController();
    this.running = { activity, controller };
    if (!staysPaused) {
      const isStillRefused = this.state.pause?.reason === 'may-write' && this.repeatRefusal;
      if (!isStillRefused) this.update({ pause: undefined });
      this.state.list.withhold(undefined);
    }
    this.listener();
    const onWait = (retry?: Retry): void => {
      activity.wait = retry && { ...retry, until: Date.now() + retry.waitedMs };
      this.listener();
    };
    return {
      onWait,
      signal: outer ? AbortSignal.any([outer, controller.signal]) : controller.signal,
    };
  }

  private pauseOn(error: unknown, { signal }: RunContext): void {
    if (signal.aborted) this.update({ pause: STOPPED });
    else if (isStoreError(error) || error instanceof MayWrite) this.abandon(error);
    else throw error;
  }

  private finish(): void {
    this.connection.cancelPrefetching();
    this.running = undefined;
    this.listener();
  }
}
