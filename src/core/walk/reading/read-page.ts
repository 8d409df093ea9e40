import { isUtf8 } from 'node:buffer';
import type { ResponseHead } from '../../http/client';
import type { JsonNode } from '../../json/node';
import { type Path, formatPath, parsePath, sampleItems } from '../../json/path';
import { linkHeaderOf, readLinks } from '../../links/read';
import type { WalkRequest } from '../../requests/request';
import { bodyLinks } from '../../shape/body-links';
import { findId } from '../../shape/find-id';
import { findItems, listNames } from '../../shape/find-items';
import { partialErrorOf, truncationOf } from '../../shape/shortfall';
import { sideLists } from '../../shape/side-lists';
import { readExtent } from '../../shape/signals';
import { strategyOf } from '../../strategies/catalogue';
import { candidatesFor } from '../../strategies/detect/candidates';
import { LINK_HEADER } from '../../strategies/detect/links';
import { findTotal } from '../../strategies/detect/total';
import { linkHeaderStrategy } from '../../strategies/link-header';
import { type StepContext, stepAfter } from '../../strategies/step-after';
import { type PageFacts, type Step, end, stuck } from '../../strategies/strategy';
import type { PageResponse } from '../connection/connection';
import { type Fault, type Page, type Placement, type Reading, blankPage, countOf } from '../page';
import type { Plan } from '../plan';
import { contentFault, formatFault } from './body-faults';
import { locateItems } from './locate-items';

export interface ReadContext extends Pick<StepContext, 'isSameRequest'> {
  request: WalkRequest;
  /** The page that this one follows without a gap. */
  previous?: Reading;
  /** Absent for a page that is not in the list yet. */
  placement?: Placement;
  sanitize: (words: string) => string;
}

export interface PageRead {
  page: Page;
  /** Two numbers an item; see `Located`. */
  ids: Uint32Array;
  /** The plan with what this page has shown. It learns nothing from a page that failed. */
  plan: Plan;
}

/** Works out what a response means. It changes nothing. */
export async function readPage(
  before: Plan,
  response: PageResponse,
  context: ReadContext,
): Promise<PageRead> {
  const { fetched, body } = response;
  const { request, head } = fetched;
  const { root } = body;
  const lines = context.placement?.linkOverride?.split('\n');
  const blank = blankPage(fetched, context.placement, {
    linkHeader: head && !lines ? linkHeaderOf(head) : readLinks(lines ?? [], head?.url),
    run: context.previous?.run,
  });
  const failure = (fault: Fault | undefined): PageRead => ({
    page: { ...blank, fault },
    ids: new Uint32Array(),
    plan: before,
  });
  if (!head || response.fault) return failure(response.fault);

  let plan = root && !before.itemsSettled ? withItems(before, root, head, context.request) : before;
  const { ranges, ids, lastItem, fingerprint } = await locateItems(root, pathOf(plan.items), pathOf(plan.id));
  const count = countOf(ranges);
  const fault = root
    ? contentFault(plan, before, { root, status: head.status, count }, context)
    : formatFault(plan.format, head, body, blank.linkHeader, context.request.pagination, context.sanitize);
  if (fault) return failure(fault);

  const { url, method, headers, anonymous } = head;
  const run = {
    ...blank.run,
    items: blank.run.items + count,
    largestPage: Math.max(blank.run.largestPage, count),
    followsGap:
      context.previous?.run.followsGap ?? context.placement?.gapBefore ?? before.format !== undefined,
  };
  const facts: PageFacts = {
    request,
    url,
    method,
    headers,
    anonymous,
    linkHeader: blank.linkHeader,
    root,
    count,
    lastItem,
    run,
    itemsPath: plan.items,
    idPath: plan.id,
  };
  const isFirst = plan.format === undefined;
  const total = isFirst ? context.request.total || findTotal(facts) : plan.total;
  facts.total = readExtent(facts, total);
  plan = {
    ...plan,
    total,
    candidates: isFirst ? candidatesFor(facts, context.request.pagination) : plan.candidates,
    format: isFirst || plan.format === 'empty' ? body.format : plan.format,
    envelope:
      root?.type === 'object'
        ? [...new Set([...plan.envelope, ...root.keys().slice(0, 50)])].slice(0, 200)
        : plan.envelope,
  };

  const step = stepOf(facts, plan, context);
  const partialError = partialErrorOf(root);
  const page: Page = {
    ...blank,
    bodyLinks: bodyLinks(root, url, plan.items),
    ranges,
    fingerprint,
    step,
    run,
    total: facts.total,
    pageCount: readExtent(facts, plan.candidates[0].pagination.totalPages),
    truncated: truncationOf(facts, step.kind === 'next'),
    isMiscoded: root && !isUtf8(body.bytes),
    partialError: partialError && context.sanitize(partialError),
  };
  return { page, ids, plan };
}

function withItems(plan: Plan, root: JsonNode, head: ResponseHead, request: WalkRequest): Plan {
  const path = pathOf(request.items) ?? findItems(root, head.url);
  if (!path) return plan;
  const sample = sampleItems(root, path);
  const id = sample.length > 0 ? findId(sample, listNames(head.url, path)) : undefined;
  return {
    ...plan,
    items: request.items || formatPath(path),
    itemsSettled: sample.length > 0,
    sideLists: request.items ? undefined : sideLists(root, path),
    id: request.id || (id && formatPath(id)),
  };
}

function stepOf(facts: PageFacts, plan: Plan, context: ReadContext): Step {
  const { provedLast, linkOverride } = context.placement ?? {};
  const { pagination } = plan.candidates[0];
  if (provedLast) return end('short-page', 'The last page was short, and nothing came after it.');
  // The user's own Link header decides what follows its page, whatever the strategy of the others.
  if (linkOverride !== undefined) {
    const { rel, method } = strategyOf(pagination) === linkHeaderStrategy ? pagination : LINK_HEADER;
    return linkHeaderStrategy.step(facts, { ...LINK_HEADER, rel, method });
  }
  if (plan.failedGuesses) return stuck('signals-disagree', plan.failedGuesses);
  return stepAfter(facts, pagination, {
    given: context.request.pagination,
    isFirst: !context.previous && !facts.run.followsGap,
    isSameRequest: context.isSameRequest,
  });
}

function pathOf(text: string | undefined): Path | undefined {
  return text ? parsePath(text) : undefined;
}
