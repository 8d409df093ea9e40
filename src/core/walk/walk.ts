import { setTimeout as sleep } from 'node:timers/promises';
import { PagewalkError } from '../base/errors';
import { yieldToEventLoop } from '../base/event-loop';
import type { PageRequest } from '../base/page-request';
import type { OriginBlock } from '../http/origins';
import { prepare } from '../requests/prepare';
import type { Redactor } from '../requests/redactor';
import type { WalkRequest } from '../requests/request';
import { earlyRequests } from './fetching/early-requests';
import { type Errand, Loader, type WalkServices } from './fetching/loader';
import { sameQuestion } from './fetching/route';
import { type Halt, itemLimit, stopped } from './halts';
import { type Outcome, outcomeOf } from './outcome';
import type { Page, Relation, Retry } from './page';
import { PageList } from './page-list';
import type { PageStore } from './page-store';
import type { Plan } from './plan';
import { planFor, rereadAll } from './reading/reread';
import type { WalkRecord } from './record';
import { type Bounds, Budget } from './stepping/budget';
import { destinationOf } from './stepping/destination';
import { Stepper } from './stepping/stepper';
import type { Verification } from './verify';

export interface Activity {
  following: boolean;
  /** A wait that is under way. `until` is a `Date.now` time. */
  wait?: Retry & { until: number };
}

export interface FollowOptions extends Bounds {
  /** Awaited for each page that adds to the result, so that a slow reader slows the walk. */
  onPage?: (page: Page) => Promise<void>;
}

/** One run of a request: the loop that the panel and the command line both drive. */
export class Walk implements WalkRecord {
  readonly list = new PageList();
  readonly loader: Loader;
  activity?: Activity;
  halt?: Halt;
  verification?: Verification;
  onChange: () => void = () => {};
  private readonly stepper: Stepper;
  private controller?: AbortController;

  /** `secrets` are the values that came from variables. Throws if the request cannot be sent. */
  constructor(
    request: WalkRequest,
    readonly services: WalkServices,
    secrets: readonly string[] = [],
  ) {
    this.loader = new Loader(request, services, secrets);
    this.stepper = new Stepper(this.loader, this.list, services.store);
  }

  get request(): WalkRequest {
    return this.loader.request;
  }
  get plan(): Plan {
    return this.loader.plan;
  }
  get redactor(): Redactor {
    return this.loader.redactor;
  }
  get store(): PageStore {
    return this.services.store;
  }
  get pages(): readonly Page[] {
    return this.list.pages;
  }
  get allPages(): readonly Page[] {
    return this.list.all;
  }
  get itemCount(): number {
    return this.list.itemCount;
  }

  get outcome(): Outcome {
    const outcome = outcomeOf(this.list, this.plan, this.halt, this.block);
    return { ...outcome, message: this.redactor.text(outcome.message) };
  }

  get block(): (OriginBlock & { page: Page }) | undefined {
    const page = this.list.tail;
    const block = page?.step.kind === 'next' ? this.loader.block(page.step.request, page) : undefined;
    return block && page && { ...block, page };
  }

  /** Fetches the first page, and no other. */
  send(): Promise<Page | undefined> {
    return this.run(false, async (errand) => this.pages.at(0) ?? this.stepper.start(errand));
  }

  /** The page that `relation` leads to from `from` if it is here already, or else the request that would fetch it. */
  destination(relation: Relation, from: Page): Page | PageRequest | undefined {
    return destinationOf(relation, from, this.list, (linked) => this.loader.route(linked));
  }

  /** Gives the page that `relation` leads to, fetching it only if it is not here already. */
  async go(relation: Relation, from: Page): Promise<Page | undefined> {
    const destination = this.destination(relation, from);
    if (!destination || 'id' in destination) return destination;
    const block = this.loader.block(destination, from);
    if (block && relation === 'next' && from === this.list.tail) return undefined;
    if (block)
      throw new PagewalkError(
        block.reason,
        `The ${relation} link leads to ${block.origin}, which is not the origin of your request, so it was not followed.`,
      );
    return this.run(false, (errand) =>
      relation === 'next' && from.step.kind === 'next'
        ? this.stepper.next(from, from.step, errand)
        : this.stepper.jump(
            relation as Exclude<Relation, 'next'>,
            this.loader.route(destination),
            from,
            errand,
          ),
    );
  }

  /** Fetches page after page, from the first or from where the walk stands, until it ends or something stops it. */
  async follow({ onPage, ...bounds }: FollowOptions = {}): Promise<void> {
    const budget = new Budget(this.list, bounds, this.services.limits.maxPages, this.halt);
    const keepToItemLimit = (page: Page | undefined): void => {
      if (!page || this.itemCount <= budget.maxItems) return;
      this.list.withhold(page, this.itemCount - budget.maxItems);
      this.halt = itemLimit(budget.maxItems);
    };
    await this.run(true, async (errand) => {
      errand.ahead = earlyRequests(this.loader, this.list, budget);
      for (keepToItemLimit(this.list.tail); ; await yieldToEventLoop(errand.signal)) {
        const { tail } = this.list;
        if (tail && (tail.step.kind !== 'next' || this.block)) return;
        if (budget.halt) return void (this.halt = budget.halt);
        if (tail && this.request.delayMs)
          await sleep(this.request.delayMs, undefined, { signal: errand.signal });

        const known = this.pages.length;
        const page = await (tail?.step.kind === 'next'
          ? this.stepper.next(tail, tail.step, errand)
          : this.stepper.start(errand));
        if (page.fault) return;
        if (this.pages.length === known) continue;
        budget.spend(page);
        keepToItemLimit(page);
        this.onChange();
        await onPage?.(page);
      }
    });
  }

  stop(): void {
    this.controller?.abort();
  }

  /** Whether `request` differs only in credentials and options, so that this walk can go on with it. */
  canAdopt(request: WalkRequest): boolean {
    return sameQuestion(prepare(request).first, this.loader.first);
  }

  /** Takes new credentials or options. Pages that are here already are read again if their meaning has changed. */
  async adopt(request: WalkRequest, secrets: readonly string[] = []): Promise<void> {
    const meaning = ({ pagination, items, id, total }: WalkRequest): string =>
      JSON.stringify([pagination, items, id, total]);
    const changed = meaning(request) !== meaning(this.request);
    await this.run(
      false,
      async () => {
        const plan = changed ? await planFor(request, this.loader, this.list) : this.plan;
        this.loader.configure(request, secrets);
        this.loader.plan = plan;
        if (!changed) return;
        this.verification = undefined;
        await rereadAll(this.loader, this.list, this.stepper);
      },
      this.halt,
    );
  }

  /** Goes on as if `page` had come with this Link header, or with its own again. The pages after it are dropped. */
  async overrideLinks(page: Page, header: string | undefined): Promise<void> {
    await this.run(false, async () => {
      this.verification = undefined;
      page.linkOverride = header;
      page.provedLast = undefined;
      this.list.pages.splice(page.number);
      this.loader.plan.failedGuesses = undefined;
      // A walk that showed no paging is detected afresh; one that did keeps its style for the pages after this.
      const style = this.plan.candidates[0].pagination.strategy;
      if (this.pages.length === 1 && (style === 'none' || header === undefined))
        this.loader.plan = await planFor(this.request, this.loader, this.list);
      await rereadAll(this.loader, this.list, this.stepper);
    });
  }

  /** Reads the pages that a saved walk was restored with. */
  async readRestored(): Promise<void> {
    const { failed } = this.list;
    await rereadAll(this.loader, this.list, this.stepper);
    this.list.failed = failed;
  }

  /** Ends its connections. The store belongs to the caller. */
  close(): void {
    this.stop();
    this.loader.source.client.close();
  }

  private async run<Result>(
    following: boolean,
    work: (errand: Errand) => Promise<Result>,
    halt?: Halt,
  ): Promise<Result | undefined> {
    if (this.activity) throw new PagewalkError('busy', 'The walk is still running. Stop it first.');
    const activity: Activity = (this.activity = { following });
    const { signal } = (this.controller = new AbortController());
    const onWait = (retry?: Retry): void => {
      activity.wait = retry && { ...retry, until: Date.now() + retry.waitedMs };
      this.onChange();
    };
    this.halt = halt;
    if (!halt) this.list.release();
    this.onChange();
    try {
      return await work({ signal, following, onWait });
    } catch (error) {
      if (signal.aborted) this.halt = stopped;
      else if (error instanceof PagewalkError && /^(disk|store)-/.test(error.code))
        this.halt = { reason: error.code, message: error.message };
      else throw error;
      return undefined;
    } finally {
      this.loader.source.prefetcher.clear();
      this.activity = undefined;
      this.onChange();
    }
  }
}
