import { PagewalkError } from '../../base/errors';
import type { PageRequest } from '../../base/page-request';
import { counted } from '../../base/wording';
import type { JsonNode } from '../../json/node';
import { parsePath } from '../../json/path';
import { isAlike } from '../../shape/maps';
import { strategyOf } from '../../strategies/catalogue';
import type { Pagination } from '../../strategies/options';
import { requestNumbered } from '../../strategies/sending';
import type { PageFacts } from '../../strategies/strategy';
import type { Page } from '../page';
import { itemNodes, keyOf, sharedRun } from '../page-overlap';
import type { PageStore } from '../page-store';
import type { Attempt, Plan } from '../plan';
import type { PageRead } from '../reading/read-page';
import type { ProbeStart } from './probing';

export const MAX_PROBES = 8;

/** How a response stands to the first page. */
export type Answer = { read: PageRead } & (
  | { kind: 'repeats' | 'empty' | 'rejected' | 'unrelated' }
  /** It begins with the first page's last `overlap` items, and goes on with `fresh` new ones of the same shape. */
  | { kind: 'continues'; overlap: number; fresh: number }
  /** It holds nothing but a run from the middle of the first page, which begins at `index`. */
  | { kind: 'inside'; index: number }
);

/** The search cannot go on: its requests are used up, or the server cannot be asked just now. */
export class ProbingOver extends Error {
  constructor(readonly isPassing: boolean) {
    super('Probing is over.');
  }
}

/** Sends variations of the first request, and compares what comes with the first page. */
export class ProbeSender {
  readonly attempts: Attempt[] = [];
  /** The last answer refused the credentials, so other ones may get further. */
  isLockedOut = false;
  private hasHit = false;

  private constructor(
    private readonly start: ProbeStart,
    readonly facts: PageFacts,
    private readonly items: readonly JsonNode[],
    private limit: number,
  ) {}

  static async open(start: ProbeStart, limit: number): Promise<ProbeSender> {
    const { from, plan, loader } = start;
    const { facts } = await loader.reread(from, plan);
    return new ProbeSender(start, facts as PageFacts, await itemNodes(from, loader.store), limit);
  }

  get left(): number {
    return this.limit - this.attempts.length;
  }

  /** Confirming the first hit costs nothing from the budget, so the last guess counts as much as the first. */
  allowProof(): void {
    if (!this.hasHit) this.limit = Math.max(this.limit, this.attempts.length + 2);
    this.hasHit = true;
  }

  /** `request` asking in this way for what follows the first page, less its last `back` items. */
  asking(way: Pagination, back = 0, request = this.facts.request): PageRequest | undefined {
    const { facts, items } = this;
    const count = facts.count - back;
    const page = {
      ...facts,
      request,
      url: request === facts.request ? facts.url : request.url,
      count,
      lastItem: items[count - 1],
      total: undefined,
      run: { ...facts.run, items: count, largestPage: count },
    };
    try {
      const step = strategyOf(way).step(page, { ...way, hasMore: undefined });
      return step.kind === 'next' ? step.request : undefined;
    } catch (error) {
      if (error instanceof PagewalkError) return undefined;
      throw error;
    }
  }

  /** `request` with a number in a place. */
  numbered(
    destination: Pick<Pagination, 'param' | 'in'>,
    number: number,
    request = this.facts.request,
  ): PageRequest {
    return requestNumbered({ request, url: request.url, method: request.method }, destination, number);
  }

  async send(request: PageRequest, way: Pagination, label: string): Promise<Answer> {
    if (this.left <= 0) throw new ProbingOver(false);
    const { from, plan, loader, run } = this.start;
    const routed = loader.route(request, plan);
    if (loader.connection.credentials.block(routed, this.facts.url)) throw new ProbingOver(false);
    const trying: Plan = {
      ...plan,
      candidates: [{ pagination: way }],
      total: from.doubt?.ground === 'total-is-page' ? undefined : plan.total,
    };
    const read = await loader.load(routed, trying, { ...run, ahead: undefined, purpose: 'probe' }, from);
    const answer = await this.compare(read);
    const { head, fault } = read.page;
    this.attempts.push({ request: routed, label, result: resultText(answer), status: head?.status });
    this.isLockedOut = head?.status === 401 || head?.status === 403;
    if (fault && (!head || fault.code === 'rate-limited' || (head.status > 501 && head.status < 600)))
      throw new ProbingOver(true);
    return answer;
  }

  refusalText({ read }: Answer): string {
    return startOfBody(read.page, this.start.loader.store);
  }

  private async compare(read: PageRead): Promise<Answer> {
    if (read.page.fault) return { read, kind: 'rejected' };
    const got = await itemNodes(read.page, this.start.loader.store);
    if (got.length === 0) return { read, kind: 'empty' };
    const { id } = this.start.plan;
    const path = id ? parsePath(id) : undefined;
    const [before, after] = [this.items, got].map((nodes) => nodes.map((item) => keyOf(item, path)));
    const known = new Set(before);
    const fresh = after.filter((key) => !known.has(key)).length;
    const overlap = sharedRun(before, after);
    if (fresh === 0 && (overlap === 0 || overlap === before.length)) {
      const index = before.indexOf(after[0]);
      return index > 0 && after.length < before.length
        ? { read, kind: 'inside', index }
        : { read, kind: 'repeats' };
    }
    // Items without an id may be equal by chance.
    const isOrderly =
      overlap < before.length && (overlap + fresh === after.length || (!path && fresh * 2 > after.length));
    return isOrderly && isAlike(got[0], this.items[0])
      ? { read, kind: 'continues', overlap, fresh }
      : { read, kind: 'unrelated' };
  }
}

/** Enough of a refusal to hold what it says is allowed. */
export function startOfBody({ body }: Page, store: PageStore): string {
  return store.read({ ...body, length: Math.min(body.length, 4096) }).toString();
}

function resultText(answer: Answer): string {
  const { fault, head } = answer.read.page;
  if (answer.kind === 'rejected')
    return !head
      ? 'got no answer'
      : fault?.code === 'error-in-body' || head.status < 300
        ? 'was answered with an error'
        : `was answered ${head.status}`;
  if (answer.kind === 'continues')
    return answer.fresh > 0 ? `gave ${counted(answer.fresh, 'new item')}` : 'gave the end of the page';
  return {
    repeats: 'repeated the page',
    empty: 'gave an empty page',
    unrelated: 'gave items that do not follow the page',
    inside: 'gave a part of the page',
  }[answer.kind];
}
