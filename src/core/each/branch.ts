import type { Code } from '../base/codes';
import { PagewalkError } from '../base/errors';
import { yieldToEventLoop } from '../base/event-loop';
import type { Finding } from '../base/finding';
import type { Remedy } from '../base/remedy';
import { shortened } from '../base/wording';
import { findingsOf } from '../findings/findings';
import type { ResponseHead } from '../http/client';
import { JsonNode } from '../json/node';
import { parsePath } from '../json/path';
import { maskOf } from '../presets/mask';
import type { Sensitive } from '../presets/preset';
import { idOf } from '../shape/find-id';
import { itemsOfPage } from '../walk/items';
import { type Page, countOf } from '../walk/page';
import { isStoreError } from '../walk/page-store';
import { shelved } from '../walk/shelved';
import { type Verdict, blockMessage, originRemedies } from '../walk/verdict';
import { type Turn, Walk } from '../walk/walk';
import { childRequest, parentFields, withField } from './child-request';
import { type Level, doubtedCount } from './level';
import { PARENT_FIELD, emptied, holding, listOf } from './result-pages';
import type { Turns } from './turns';

/** Where walks are kept between runs, each under a key. */
export interface Keeper {
  has(key: string): boolean;
  restore(walk: Walk, key: string): Promise<void>;
  keep(walk: Walk, key: string, hasStopped: boolean): Promise<void>;
}

export interface BranchRun {
  turns: Turns;
  signal: AbortSignal;
  width: number;
  keeper?: Keeper;
  onWait(walk: Walk): void;
}

/** How a child walk stands. It outlasts the walk, which is let go once it is done. */
export interface Outcome {
  verdict: Verdict;
  findings: Finding[];
  doubtedCount?: number;
  pages: number;
}

/** One walk, and the child walks of its items. */
export class Branch {
  outcome?: Outcome;
  /** By the position of their item. */
  readonly children = new Map<number, Branch>();
  /** How many of its items have not had their turn. */
  waiting = 0;
  /** The pages that it and its children gave last. */
  result: Page[] = [];
  private isDone = false;

  /** `level` is the one that it belongs to, and `below` that of its children. `label` names its item. */
  constructor(
    private walk: Walk | undefined,
    readonly level: Level | undefined,
    private readonly below: Level | undefined,
    private readonly key = '',
    readonly label = '',
    private readonly parent?: { fields: string; sensitive?: Sensitive },
  ) {}

  /** Fetches what is missing, and gives all its pages and its children's, in the parents' order. */
  async *grow(run: BranchRun): AsyncGenerator<Page, void> {
    const { walk, below } = this;
    if (!walk) return;
    if (!below) return yield* this.ownPages(walk, run);
    const queue: { isReady(): boolean; pages(): Page[] | Promise<Page[]> }[] = [];
    const running = new Map<Branch, Promise<unknown>>();
    async function* ready(): AsyncGenerator<Page, void> {
      while (queue.at(0)?.isReady()) yield* await (queue.shift() as (typeof queue)[number]).pages();
    }
    const { as } = below.each;
    this.waiting = 0;
    let position = 0;
    try {
      for await (const page of this.ownPages(walk, run)) {
        const items = itemsOfPage(walk, page, 0, countOf(page.kept), false);
        const children: (Branch | undefined)[] = [];
        queue.push({
          isReady: () =>
            !as ||
            (children.length === items.length && children.every((child) => !child || !running.has(child))),
          pages: async () => [
            as
              ? await holding(
                  walk,
                  {
                    ...page,
                    sensitive: [page, ...children.flatMap((child) => child?.result ?? [])].find(
                      ({ sensitive }) => sensitive,
                    )?.sensitive,
                  },
                  items.map((item, index) => withField(item, as, listOf(walk, children[index]))),
                )
              : emptied(page),
          ],
        });
        for (const item of items) {
          while (running.size >= run.width) {
            await Promise.race(running.values());
            yield* ready();
          }
          const child =
            this.children.get(position) ?? (await this.childFor(item, position, page, walk, below, run));
          position++;
          children.push(child);
          if (!child) this.waiting++;
          else {
            if (!child.isDone)
              running.set(
                child,
                child.collect(run).then(() => running.delete(child)),
              );
            // Its failure is met in a race, which may come later.
            running.get(child)?.catch(() => {});
            queue.push({
              isReady: () => !running.has(child),
              pages: () => (as ? child.result.map(emptied) : child.result),
            });
          }
          await yieldToEventLoop();
        }
        yield* ready();
      }
      while (running.size > 0) {
        await Promise.race(running.values());
        yield* ready();
      }
      yield* ready();
    } finally {
      await Promise.allSettled(running.values());
    }
  }

  /** Walks this child as far as it goes, into `result`. */
  async collect(run: BranchRun): Promise<void> {
    const { walk, level } = this;
    if (!walk || !level) return;
    const result: Page[] = [];
    for await (const page of this.grow(run)) result.push(page);
    level.learn(walk);
    const isSkipped = this.isSkipped(walk);
    const verdict = isSkipped
      ? { ...walk.verdict, complete: true, confirmed: true, ended: true }
      : walk.verdict;
    this.outcome = {
      verdict,
      findings: isSkipped ? [] : findingsOf(walk),
      doubtedCount: doubtedCount(walk),
      pages: walk.pages.length,
    };
    this.result = result;
    this.isDone =
      verdict.ended && this.waiting === 0 && [...this.children.values()].every(({ isDone }) => isDone);
    if (this.isDone) this.walk = undefined;
  }

  /** The child walk for one of its items. Undefined where nothing is kept of it, and nothing more may be fetched. */
  async childFor(
    item: Buffer,
    position: number,
    page: Page,
    walk: Walk,
    level: Level,
    run: BranchRun,
  ): Promise<Branch | undefined> {
    const refused = (label: string, reason: Code, message: string, remedies?: Remedy[]): Branch => {
      const branch = new Branch(undefined, level, undefined, '', label);
      branch.outcome = {
        verdict: {
          complete: false,
          confirmed: false,
          ended: reason === 'missing-field',
          reason,
          message,
          remedies,
        },
        findings: [],
        pages: 0,
      };
      return branch;
    };
    const shown = JsonNode.of(maskOf(level.top.request, page)?.(item) ?? item);
    const id = walk.plan.id && idOf(shown, parsePath(walk.plan.id));
    const label = [this.label, id ? `${walk.plan.id} ${shortened(id, 40)}` : `item ${position + 1}`]
      .filter(Boolean)
      .join(', ');
    let child: Branch;
    try {
      const made = childRequest(level.each, shown, page.head as ResponseHead, level.depth);
      if ('lacks' in made)
        child = refused(label, 'missing-field', `It has no \`${made.lacks}\`, so nothing was sent for it.`);
      else {
        const key = `${this.key}/${position}.${made.digest.slice(0, 8)}`;
        if (run.turns.isOver && !run.keeper?.has(key)) return void (run.turns.hasRefused = true);
        const opened = level.open(made.request, page.head?.url ?? '');
        const { include = [] } = level.each;
        if (opened instanceof Walk) {
          await run.keeper?.restore(opened, key);
          child = new Branch(
            opened,
            level,
            level.below,
            key,
            label,
            include.length > 0
              ? { fields: parentFields(include, JsonNode.of(item)), sensitive: page.sensitive }
              : undefined,
          );
        } else
          child = refused(
            label,
            opened.reason,
            blockMessage(opened, page.number, "item's"),
            originRemedies(opened),
          );
      }
    } catch (error) {
      if (isStoreError(error) || !(error instanceof PagewalkError)) throw error;
      child = refused(label, error.code, error.message);
    }
    this.children.set(position, child);
    return child;
  }

  /** Drops the children that were never sent, so that a choice made since applies to them. */
  forgetRefused(): void {
    for (const [position, child] of this.children) {
      if (!child.walk && !child.isDone) this.children.delete(position);
      else child.forgetRefused();
    }
  }

  private isSkipped({ pages, failedPage }: Walk): boolean {
    return pages.length === 0 && this.level?.each.skip?.includes(failedPage?.head?.status ?? 0) === true;
  }

  private async *ownPages(walk: Walk, run: BranchRun): AsyncGenerator<Page, void> {
    const { level, key, parent, label } = this;
    const { signal, turns, keeper } = run;
    const options = { signal, maxPages: Infinity };
    walk.watch(() => run.onWait(walk));
    if (level && walk.pages.length === 0 && !this.isSkipped(walk)) {
      await walk.followAll({
        ...options,
        turn: async () => (walk.pages.length === 0 ? turns.take() : undefined),
      });
      if (walk.pages.length > 0) await level.teach(walk);
    }
    const turn: Turn = async () =>
      level && (walk.pages.length === 0 || level.needsNoProbe(walk)) ? undefined : turns.take();
    for await (const page of walk.follow({ ...options, turn, fromStart: true })) {
      await keeper?.keep(walk, key, false);
      const copy = { ...page, ...(level && (await shelved(page, walk.store))), group: label || undefined };
      yield parent
        ? await holding(
            walk,
            { ...copy, sensitive: page.sensitive ?? parent.sensitive },
            itemsOfPage(walk, page, 0, countOf(page.kept), false).map((item) =>
              withField(item, PARENT_FIELD, Buffer.from(parent.fields)),
            ),
          )
        : copy;
    }
    await keeper?.keep(walk, key, true);
    if (walk.failedPage && !this.isSkipped(walk))
      yield emptied({ ...walk.failedPage, group: label || undefined });
  }
}
