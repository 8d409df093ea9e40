import { isUtf8 } from 'node:buffer';
import { PagewalkError } from '../../base/errors';
import { type PageRequest, requestKey } from '../../base/page-request';
import type { ResponseHead } from '../../http/client';
import type { JsonNode } from '../../json/node';
import { type Path, formatPath, parsePath, sampleItems } from '../../json/path';
import { readLinks } from '../../links/read';
import type { WalkRequest } from '../../requests/request';
import { errorInside } from '../../shape/body-error';
import { bodyLinks } from '../../shape/body-links';
import { findId } from '../../shape/find-id';
import { findItems, listNames } from '../../shape/find-items';
import { partialErrorOf, truncationOf } from '../../shape/shortfall';
import { sideLists } from '../../shape/side-lists';
import { readExtent } from '../../shape/signals';
import { strategyFor } from '../../strategies/catalogue';
import { checkEnd } from '../../strategies/check-end';
import { candidatesFor } from '../../strategies/detect/candidates';
import { findTotal } from '../../strategies/detect/total';
import { saysMore, totalReached } from '../../strategies/endings';
import type { Pagination } from '../../strategies/options';
import { type Candidate, type PageFacts, type Step, end, stuck } from '../../strategies/strategy';
import type { Body } from '../fetching/parse-body';
import { type Fault, type Fetched, type Placement, type Reading, countOf } from '../page';
import type { Plan } from '../plan';
import { formatFault, movedItemsFault, pathFault } from './body-faults';
import { linkHeaderOf } from './head-links';
import { locateItems } from './locate-items';

export interface ReadOptions extends Pick<Placement, 'linkOverride' | 'provedLast'> {
  /** The page that this one follows without a gap. */
  previous?: Reading;
  /** A guess on trial, in place of the plan's strategy. */
  candidate?: Candidate;
  /** Why the page could not be fetched, if it could not. */
  fault?: Fault;
}

export interface Read {
  reading: Reading;
  /** Two numbers an item; see `Located`. */
  ids: Uint32Array;
}

/** Works out what a fetched page means, and fills in the plan from the first pages that it sees. */
export class PageReader {
  constructor(
    private readonly request: WalkRequest,
    readonly plan: Plan,
    private readonly tell: (words: string) => string,
    /** A request as it would be sent. */
    private readonly route: (linked: PageRequest) => PageRequest,
  ) {}

  async read(fetched: Fetched, body: Body, options: ReadOptions): Promise<Read> {
    const { request, head } = fetched;
    const { root } = body;
    const lines = options.linkOverride?.split('\n');
    const failed: Reading = {
      linkHeader: head && !lines ? linkHeaderOf(head) : readLinks(lines ?? [], head?.url),
      bodyLinks: [],
      ranges: new Uint32Array(),
      fingerprint: '',
      step: stuck('failed', 'The page failed.'),
      run: options.previous?.run ?? { firstRequest: request, items: 0, largestPage: 0 },
    };
    const failure = (fault: Fault | undefined): Read => ({
      reading: { ...failed, fault },
      ids: new Uint32Array(),
    });
    if (!head || options.fault) return failure(options.fault);

    // The plan learns nothing from a page that turns out to be an error.
    const plan = { ...this.plan };
    if (root && !plan.itemsSettled) this.learnItems(plan, root, head);
    const { ranges, ids, lastItem, fingerprint } = await locateItems(
      root,
      pathOf(plan.items),
      pathOf(plan.id),
    );
    const count = countOf(ranges);
    const fault = this.faultOf(plan, head, body, count, failed);
    if (fault) return failure(fault);

    const run = {
      ...failed.run,
      items: failed.run.items + count,
      largestPage: Math.max(failed.run.largestPage, count),
    };
    const { url, method, headers } = head;
    const facts: PageFacts = {
      request,
      url,
      method,
      headers,
      linkHeader: failed.linkHeader,
      root,
      count,
      lastItem,
      run,
    };
    Object.assign(facts, { itemsPath: plan.items, idPath: plan.id });
    const isFirst = plan.format === undefined;
    if (isFirst) plan.total = this.request.total || findTotal(facts);
    facts.total = readExtent(facts, plan.total);
    if (isFirst) plan.candidates = candidatesFor(facts, this.request.pagination);
    if (isFirst || plan.format === 'empty') plan.format = body.format;
    if (root?.type === 'object')
      plan.envelope = [...new Set([...plan.envelope, ...root.keys().slice(0, 50)])].slice(0, 200);
    Object.assign(this.plan, plan);

    const step = this.stepOf(facts, options, isFirst);
    const partialError = partialErrorOf(root);
    return {
      ids,
      reading: {
        ...failed,
        bodyLinks: bodyLinks(root, url, plan.items),
        ranges,
        fingerprint,
        step,
        run,
        total: facts.total,
        pageCount: readExtent(facts, (options.candidate ?? plan.candidates[0]).pagination.totalPages),
        truncated: truncationOf(facts, step.kind === 'next'),
        isMiscoded: root && !isUtf8(body.bytes),
        partialError: partialError && this.tell(partialError),
      },
    };
  }

  private learnItems(plan: Plan, root: JsonNode, head: ResponseHead): void {
    const path = pathOf(this.request.items) ?? findItems(root, head.url);
    if (!path) return;
    plan.items = this.request.items || formatPath(path);
    const sample = sampleItems(root, path);
    plan.itemsSettled = sample.length > 0;
    plan.sideLists = this.request.items ? undefined : sideLists(root, path);
    const id = plan.itemsSettled ? findId(sample, listNames(head.url, path)) : undefined;
    plan.id = this.request.id || (id && formatPath(id));
  }

  private faultOf(
    plan: Plan,
    head: ResponseHead,
    body: Body,
    count: number,
    { linkHeader }: Reading,
  ): Fault | undefined {
    const { root } = body;
    if (!root) return formatFault(plan.format, head, body, linkHeader, this.request.pagination, this.tell);
    const isRecord = plan.items === '$' && root.type === 'object';
    const inside = errorInside(root, count > 0 && !(isRecord && (this.plan.itemsSettled || !plan.id)));
    if (inside)
      return {
        code: 'error-in-body',
        message: `answered ${head.status} with an error: ${this.tell(inside)}`,
      };
    return pathFault(plan, this.plan, root, count, this.request) ?? movedItemsFault(this.plan, root, count);
  }

  private stepOf(facts: PageFacts, options: ReadOptions, isFirst: boolean): Step {
    if (options.provedLast) return end('short-page', 'The last page was short, and nothing came after it.');
    const candidate = options.candidate ?? this.plan.candidates[0];
    if (options.linkOverride !== undefined) return overriddenStep(facts, candidate.pagination);
    if (this.plan.failedGuesses) return stuck('signals-disagree', this.plan.failedGuesses);
    try {
      const step = strategyFor(candidate.pagination)(facts);
      const outcome = this.endOnEmptyPage(facts, step, candidate.pagination) ?? step;
      if (outcome.kind !== 'end') return outcome;
      return checkEnd(
        outcome,
        facts,
        candidate.pagination,
        this.request.pagination,
        isFirst || !options.previous,
      );
    } catch (error) {
      if (error instanceof PagewalkError) return stuck(error.code, error.message);
      throw error;
    }
  }

  /** Some servers offer a way on from every page, even past the last item. */
  private endOnEmptyPage(facts: PageFacts, step: Step, used: Pagination): Step | undefined {
    const { count, total, run, request } = facts;
    if (step.kind !== 'next' || count > 0) return undefined;
    if (requestKey(this.route(step.request)) === requestKey(this.route(request)))
      return end('caught-up', 'The last page is empty and points at itself: the feed has caught up.');
    const isWhole = run.items > 0 && run.items === total && !saysMore(facts, used);
    return isWhole ? totalReached(total) : undefined;
  }
}

function pathOf(text: string | undefined): Path | undefined {
  return text ? parsePath(text) : undefined;
}

/** The user's own Link header decides the way on from its page, whatever the strategy of the others. */
function overriddenStep(facts: PageFacts, { strategy, rel, method }: Pagination): Step {
  return strategyFor({ strategy: 'link_header', ...(strategy === 'link_header' && { rel, method }) })(facts);
}
