import { type PageRequest, requestKey } from '../../base/page-request';
import type { Candidate, Step } from '../../strategies/strategy';
import type { Errand, Loader } from '../fetching/loader';
import { missingSecrets } from '../fetching/route';
import { type Page, type Relation, countOf } from '../page';
import type { PageList } from '../page-list';
import { overlapWith } from '../page-overlap';
import type { PageStore } from '../page-store';
import { type Loaded, tryCandidates } from './guesses';
import { repeatFault } from './repeats';
import { MAY_HAVE_SKIPPED, skipRisk } from './skips';

type NextStep = Extract<Step, { kind: 'next' }>;

/** Takes one step: fetches a page, judges it, and gives it its place in the list. Each gives the page to show. */
export class Stepper {
  constructor(
    private readonly loader: Loader,
    private readonly list: PageList,
    private readonly store: PageStore,
  ) {}

  async start(errand: Errand): Promise<Page> {
    this.list.failed = undefined;
    return this.admit(await this.loader.load(this.loader.first, errand), 0);
  }

  async next(from: Page, step: NextStep, errand: Errand): Promise<Page> {
    this.list.failed = undefined;
    const { plan } = this.loader;
    const uncertain = !plan.proven && (plan.candidates.length > 1 || plan.candidates[0].blind === true);
    const loaded = uncertain
      ? await this.guess(from, step, errand)
      : await this.loadNext(step.request, from, errand);
    if (!loaded) return from;
    if (provesEnd(step, loaded.page)) {
      from.provedLast = true;
      await this.restep(from);
      return from;
    }
    plan.proven ||= !loaded.page.fault;
    return this.admit(loaded, from.number, from);
  }

  /** Follows a first, prev or last link. */
  async jump(
    relation: Exclude<Relation, 'next'>,
    request: PageRequest,
    from: Page,
    errand: Errand,
  ): Promise<Page> {
    const { pages } = this.list;
    this.list.failed = undefined;
    const loaded = await this.loader.load(request, errand);
    const index = { first: 0, prev: from.number - 1, last: pages.length }[relation];
    loaded.page.gapBefore = index > 0;
    if (loaded.page.fault) return this.admit(loaded, index);

    const right = pages.at(index);
    if (right) right.gapBefore = true;
    const shown = await this.admit(loaded, index);
    if (relation === 'prev') from.gapBefore = false;
    this.list.renumber();
    return shown;
  }

  private async guess(from: Page, step: NextStep, errand: Errand): Promise<Loaded | undefined> {
    const { plan } = this.loader;
    const verdict = await tryCandidates({
      from,
      candidates: plan.candidates,
      stepOf: async (candidate) =>
        (await this.loader.reread(from, { previous: this.before(from), candidate })).reading.step,
      load: (request, candidate) => this.loadNext(request, from, errand, candidate),
      countSeen: (ids) => this.list.countSeen(ids),
    });
    if (verdict.kind === 'undecided') return verdict.loaded;
    if (verdict.kind === 'works') {
      plan.candidates = [verdict.candidate];
      await this.restep(from);
      return verdict.loaded;
    }
    const proof = verdict.tried.find(({ page }) => provesEnd(step, page));
    if (proof) return proof;
    const seen = `Of the guesses tried, ${verdict.seen}. Say how this API pages under Paging, or with the paging flags.`;
    const loaded = verdict.unsure ?? verdict.tried.at(0);
    const fault = loaded?.page.fault;
    if (fault && (verdict.unsure || !plan.candidates[0].blind)) {
      fault.advice = seen;
      return loaded;
    }
    plan.failedGuesses = `The server says that there is more. ${seen}`;
    await this.restep(from);
    return undefined;
  }

  private async loadNext(
    linked: PageRequest,
    from: Page,
    errand: Errand,
    candidate?: Candidate,
  ): Promise<Loaded> {
    const { loader, list } = this;
    let loaded = await loader.load(loader.route(linked), errand, from, candidate);

    // Some APIs leave the key out of their links, and still need it.
    const { request, head } = loaded.page;
    const missing =
      (head?.status === 401 || head?.status === 403) && !head.anonymous
        ? missingSecrets(loader.first, request.url)
        : [];
    if (missing.length > 0) {
      loader.plan.neededParameters = [...loader.plan.neededParameters, ...missing];
      loaded = await loader.load(loader.route(linked), errand, from, candidate);
    }

    const { page } = loaded;
    const meetsLaterRun = (list.withFingerprint(page.fingerprint)?.number ?? 0) > from.number;
    const { pagination } = candidate ?? loader.plan.candidates[0];
    if (!page.fault && !meetsLaterRun) page.fault = repeatFault(page, from, list, pagination.strategy);
    if (!page.fault && loader.source.lost.has(requestKey(page.request))) {
      const risk = skipRisk(page, from, pagination, (sent) => requestKey(loader.route(sent)));
      if (
        risk === 'likely' ||
        (risk === 'unknown' && !(await this.comesAgain(page, from, errand, candidate)))
      )
        page.fault = { ...MAY_HAVE_SKIPPED };
      else loader.source.lost.delete(requestKey(page.request));
    }
    return loaded;
  }

  /** Whether the same request gives the same page once more, as it cannot where the server advances by itself. */
  private async comesAgain(page: Page, from: Page, errand: Errand, candidate?: Candidate): Promise<boolean> {
    const again = await this.loader.load(page.request, { ...errand, ahead: undefined }, from, candidate);
    return again.page.fingerprint === page.fingerprint;
  }

  private async admit({ page, ids }: Loaded, index: number, from?: Page): Promise<Page> {
    const { list } = this;
    if (page.fault) {
      list.fail(page, from);
      return page;
    }
    const twin = page.gapBefore || index < list.pages.length ? await this.closeGaps(page, index) : undefined;
    if (twin) {
      list.renumber();
      return twin;
    }
    list.insert(page, index);
    await list.index(page, ids);
    return page;
  }

  /** Trims from `page` what its neighbours across a gap hold. Gives the page that holds it all, if one does. */
  private async closeGaps(page: Page, index: number): Promise<Page | undefined> {
    const { pages } = this.list;
    const left = page.gapBefore ? pages[index - 1] : undefined;
    const right = pages.at(index);
    const [front, back] = await overlapWith(
      page,
      left ? pages.slice(0, index) : [],
      pages.slice(index),
      this.store,
      this.loader.plan.id,
    );
    if (left && (front > 0 || this.leadsTo(left, page))) page.gapBefore = false;
    const joinsRight = right !== undefined && (back > 0 || this.leadsTo(page, right));
    const count = countOf(page.ranges);
    if (count > 0 && front + back >= count) {
      if (right && joinsRight && !page.gapBefore) right.gapBefore = false;
      return back > 0 ? right : left;
    }
    const twin = this.list.withFingerprint(page.fingerprint);
    if (twin) return twin;
    if (joinsRight) right.gapBefore = false;
    page.trim = [front, back];
    return undefined;
  }

  leadsTo({ step }: Page, page: Page): boolean {
    return step.kind === 'next' && requestKey(this.loader.route(step.request)) === requestKey(page.request);
  }

  /** The page that `page` follows without a gap. */
  before(page: Page): Page | undefined {
    return page.gapBefore || page.number < 2 ? undefined : this.list.pages[page.number - 2];
  }

  private async restep(page: Page): Promise<void> {
    page.step = (await this.loader.reread(page, { previous: this.before(page) })).reading.step;
    this.list.renumber();
  }
}

/** After a short page, servers say "no such page" in many ways, and some just send the last page again. */
function provesEnd({ probe }: NextStep, { fault, head, ranges }: Page): boolean {
  if (!probe) return false;
  if (!fault) return ranges.length === 0;
  if (fault.code === 'http-error' && (head?.status === 404 || head?.status === 416)) return true;
  return (
    probe === 'shorter-than-before' &&
    (fault.repeats !== undefined || head?.status === 400 || head?.status === 422)
  );
}
