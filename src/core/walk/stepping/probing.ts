import { readCount } from '../../shape/signals';
import { strategyOf } from '../../strategies/catalogue';
import { type Way, sizeParameterOf, waysToProbe } from '../../strategies/detect/probe-ways';
import type { Pagination } from '../../strategies/options';
import { pageNumberStrategy } from '../../strategies/page-number';
import { sentNumber } from '../../strategies/sending';
import { countOf } from '../page';
import type { Attempt } from '../plan';
import type { PageRead } from '../reading/read-page';
import { nameOf } from './guesses';
import type { StepStart } from './next-page';
import { type Answer, MAX_PROBES, ProbeSender, ProbingOver } from './probe-sender';

/** Where a search for a second page starts. */
export type ProbeStart = Pick<StepStart, 'from' | 'plan' | 'loader' | 'run'>;

export interface Probed {
  /** `passing` means that the server could not be asked just now. */
  result: 'found' | 'nothing-more' | 'unsettled' | 'passing';
  /** The second page, with the plan that leads to it. */
  read?: PageRead;
  attempts: Attempt[];
}

/** What guesses have shown already, where the server said that there is more. */
export interface Earlier {
  tried: readonly Pagination[];
  ignoresUnknown: boolean;
  refusal?: string;
}

type Trial = Omit<Probed, 'attempts'> | undefined;

/** More names than this in one request may pass a server's limit on URLs. */
const MAX_TOGETHER = 60;

/** Tries the likeliest ways of asking for a second page, in `MAX_PROBES` requests at most. */
export async function probe(start: ProbeStart, earlier?: Earlier): Promise<Probed> {
  const sender = await ProbeSender.open(start, MAX_PROBES - (earlier?.tried.length ?? 0));
  const { attempts } = sender;
  const trial = await new Search(sender, earlier).run().catch((error: unknown): Trial => {
    if (!(error instanceof ProbingOver)) throw error;
    return error.isPassing ? { result: 'passing' } : undefined;
  });
  return { ...(trial ?? { result: sender.isLockedOut ? 'passing' : 'unsettled' }), attempts };
}

class Search {
  private queue: Way[];
  private readonly done: Set<string>;
  /** The parameters that have been sent. */
  private readonly names: string[];
  private ignoresUnknown: boolean;
  private hasRefused = false;
  /** The ways among which a request with several names has shown the right one to be. */
  private suspects?: Way[];
  private mayCombine = true;

  constructor(
    private readonly sender: ProbeSender,
    private readonly earlier?: Earlier,
  ) {
    this.done = new Set(earlier?.tried.map(keyOfWay));
    this.names = earlier?.tried.flatMap(({ param }) => param ?? []) ?? [];
    this.ignoresUnknown = earlier?.ignoresUnknown ?? false;
    this.queue = this.untried(waysToProbe(sender.facts, earlier?.refusal, this.names));
  }

  async run(): Promise<Trial> {
    while (this.queue.length > 0) {
      const sent = MAX_PROBES - this.sender.left;
      const isEarly = sent < 3 && this.queue[0].isHinted && !this.suspects;
      const group = this.suspects ?? this.queue;
      if (this.mayCombine && this.ignoresUnknown && !isEarly && group.length > 2 && this.sender.left > 1) {
        await this.narrow(this.suspects ? group.slice(0, Math.ceil(group.length / 2)) : group);
        continue;
      }
      const [way] = this.queue;
      this.drop([way]);
      this.names.push(way.pagination.param ?? '');
      const trial = await this.tryAlone(way);
      if (trial) return trial;
    }
    return undefined;
  }

  /**
   * A server that ignores unknown names can be given many at once. Each asks from a few items further back, so the
   * overlap with the first page tells which one it took. This only orders the queue: a way is then tried alone.
   */
  private async narrow(ways: readonly Way[]): Promise<void> {
    const { sender } = this;
    const backs = new Map<Way, number>();
    let request = sender.facts.request;
    const steps = Math.max(1, Math.min(sender.facts.count - 1, MAX_TOGETHER));
    let stepped = 0;
    for (const way of ways) {
      const { param, in: place, strategy, lastItem } = way.pagination;
      const isUsed = [...backs.keys()].some(
        ({ pagination }) => pagination.param === param && pagination.in === place,
      );
      // A token and a page number would both bring a page with no overlap, so they go in separate requests.
      const isApart =
        strategy === 'page' && ways.some(({ pagination }) => pagination.path ?? pagination.header);
      const back =
        (strategy === 'offset' || lastItem) && sender.facts.count > 1 ? 1 + (stepped++ % steps) : 0;
      const next =
        param && !isUsed && !isApart && backs.size < MAX_TOGETHER
          ? sender.asking(way.pagination, back, request)
          : undefined;
      if (!next) continue;
      request = next;
      backs.set(way, back);
    }
    const sent = [...backs.keys()];
    if (sent.length === 0) return void (this.mayCombine = false);
    const answer = await sender.send(request, sent[0].pagination, `${sent.length} names at once`);
    // A part of the page means that one of the names did something else.
    if (answer.kind === 'repeats' && countOf(answer.read.page.ranges) === sender.facts.count)
      return this.drop(sent);
    const overlap = answer.kind === 'continues' ? answer.overlap : answer.kind === 'empty' ? 0 : -9;
    // Counting from 1, or a cursor that includes its own row, overlaps by one more.
    const at = (back: number): Way[] => sent.filter((way) => backs.get(way) === back);
    const suspects = [...at(overlap), ...(overlap > 1 ? at(overlap - 1) : [])];
    this.mayCombine = suspects.length > 0 && suspects.length < (this.suspects?.length ?? Infinity);
    this.suspects = suspects.length > 0 ? suspects : undefined;
    this.queue = [...suspects, ...this.queue.filter((way) => !suspects.includes(way))];
  }

  private async tryAlone(way: Way): Promise<Trial> {
    const { sender } = this;
    const { pagination } = way;
    const isPage = strategyOf(pagination) === pageNumberStrategy;
    const request = sender.asking(pagination);
    if (
      !request ||
      (isPage && way.needsProof && pagination.param !== 'p' && !(await this.halvesThePage(pagination)))
    )
      return undefined;
    const answer = await sender.send(request, pagination, nameOf({ pagination }));
    if (answer.kind === 'repeats') this.ignoresUnknown = true;
    if (answer.kind === 'rejected') this.learnFrom(answer);
    const isPast =
      answer.kind === 'empty' ||
      (answer.kind === 'rejected' && [404, 416].includes(answer.read.page.head?.status ?? 0));
    const leadsOn =
      answer.kind === 'continues' && answer.overlap <= (pagination.path ? sender.facts.count / 2 : 1);
    if (!leadsOn && (!isPast || this.earlier)) return undefined;
    if (leadsOn) sender.allowProof();
    if (way.mayBeFilter && !(await this.endsAtPageCount(pagination))) return undefined;
    if (isPage) return this.checkPage(pagination, answer);
    if (answer.kind !== 'continues')
      return (await this.isUnderstood(way, answer)) ? { result: 'nothing-more' } : undefined;

    // A link of unknown meaning that leads no further may have been the one to the last page.
    if (!pagination.param && way.needsProof && answer.read.page.step.kind !== 'next') return undefined;
    // Where the server has said that there is more, new items under a fitting name need no second look.
    if ((!this.earlier || (way.needsProof && sender.left > 0)) && !(await this.isSteady(way, answer.overlap)))
      return undefined;
    if (answer.fresh === 0) return this.earlier ? undefined : { result: 'nothing-more' };
    const countsFromOne = answer.overlap === 1 && pagination.start === 0;
    return found(answer, countsFromOne ? { ...pagination, start: 1 } : pagination);
  }

  /** Page 1 has to be the first page again. If it is a new one, the server counts from 0, or it is a live feed. */
  private async checkPage(pagination: Pagination, second: Answer): Promise<Trial> {
    const { sender } = this;
    const result = (answer: Answer, way: Pagination): Trial =>
      answer.kind === 'continues' ? found(answer, way) : { result: 'nothing-more' };
    if (sentNumber(sender.facts.request, pagination)) {
      return this.earlier || (await this.repeatsFirst(pagination)) ? result(second, pagination) : undefined;
    }
    const fromZero = { ...pagination, start: 0 };
    const first = await sender.send(sender.numbered(pagination, 1), fromZero, `\`${pagination.param}\` at 1`);
    if (first.kind === 'repeats') return result(second, pagination);
    const isSecond =
      first.kind === 'continues' &&
      first.overlap === 0 &&
      (this.earlier !== undefined || (await this.repeatsFirst(pagination)));
    return isSecond ? found(first, fromZero) : undefined;
  }

  /** Past the last page there is nothing, or one page again and again. `shop=4` and `shop=5` are other lists. */
  private async endsAtPageCount(pagination: Pagination): Promise<boolean> {
    const { sender } = this;
    const ask = (beyond: number): Promise<Answer> => {
      const number = (readCount(sender.facts, pagination.totalPages) ?? 0) + beyond;
      return sender.send(
        sender.numbered(pagination, number),
        pagination,
        `\`${pagination.param}\` past the last page`,
      );
    };
    const { kind, read } = await ask(1);
    return kind !== 'continues' || read.page.fingerprint === (await ask(2)).read.page.fingerprint;
  }

  /** `type=2` brings new items too. Only a page number gives the page's second half when the size is halved. */
  private async halvesThePage(pagination: Pagination): Promise<boolean> {
    const { sender } = this;
    const size = sizeParameterOf(sender.facts);
    const half = sender.facts.count >> 1;
    const request = size && half > 0 && sender.asking(pagination, 0, sender.numbered(size, half));
    if (!request) return false;
    const answer = await sender.send(request, pagination, `\`${pagination.param}\` at half the page size`);
    return answer.kind === 'inside'
      ? answer.index === half
      : answer.kind === 'continues' && answer.fresh === 0;
  }

  /** Asked from one item further back, a position gives that item again. A live feed and a filter do not. */
  private async isSteady({ pagination, needsProof }: Way, overlap: number): Promise<boolean> {
    const { sender } = this;
    const canStepBack = (pagination.lastItem ?? pagination.start) !== undefined && sender.facts.count > 2;
    const request = canStepBack ? sender.asking(pagination, 1) : undefined;
    if (!request) return this.repeatsFirst(pagination);
    const answer = await sender.send(request, pagination, `${nameOf({ pagination })} one item earlier`);
    if (answer.kind === 'continues' && answer.overlap === overlap + 1) return true;
    // Some servers round an offset down to a whole page, or refuse any other.
    return (
      !needsProof &&
      (answer.kind === 'repeats' || (answer.kind === 'rejected' && (await this.repeatsFirst(pagination))))
    );
  }

  /** A server that takes an unknown name for a filter answers it with an empty list too. */
  private async isUnderstood(way: Way, { kind }: Answer): Promise<boolean> {
    const { pagination, needsProof } = way;
    if (!pagination.param) return kind === 'empty';
    if (kind === 'empty' && !needsProof && (this.ignoresUnknown || this.hasRefused)) return true;
    const { sender } = this;
    if (pagination.path ?? pagination.header) return false;
    if (needsProof) return this.isSteady(way, 0);
    const answer = await sender.send(
      sender.numbered(pagination, 0),
      pagination,
      `\`${pagination.param}\` at 0`,
    );
    return answer.kind === 'repeats' || (kind === 'empty' && (await this.ignoresNonsense(pagination)));
  }

  private async ignoresNonsense(pagination: Pagination): Promise<boolean> {
    const request = this.sender.numbered({ in: pagination.in, param: 'pagewalk_probe' }, 1);
    return (await this.sender.send(request, pagination, 'a made-up name')).kind === 'repeats';
  }

  private async repeatsFirst(pagination: Pagination): Promise<boolean> {
    const { kind } = await this.sender.send(this.sender.facts.request, pagination, 'the first request again');
    if (kind === 'repeats') return true;
    // The same request gives other items each time, so nothing can be told from any probe.
    throw new ProbingOver(false);
  }

  private learnFrom(answer: Answer): void {
    const status = answer.read.page.head?.status ?? 0;
    if (status !== 400 && status !== 422 && status >= 300) return;
    this.hasRefused = true;
    const ways = this.untried(waysToProbe(this.sender.facts, this.sender.refusalText(answer), this.names));
    if (!this.suspects) this.queue = ways;
  }

  private untried(ways: readonly Way[]): Way[] {
    return ways.filter(({ pagination }) => !this.done.has(keyOfWay(pagination)));
  }

  private drop(ways: readonly Way[]): void {
    for (const { pagination } of ways) this.done.add(keyOfWay(pagination));
    this.queue = this.untried(this.queue);
    const suspects = this.untried(this.suspects ?? []);
    this.suspects = suspects.length > 0 ? suspects : undefined;
  }
}

function keyOfWay({ strategy, param, in: place, path, header, lastItem }: Pagination): string {
  return JSON.stringify([strategy, param, place, path, header, lastItem]);
}

/** The items that the probe itself asked for again are not kept. */
function found(answer: Answer, pagination: Pagination): Trial {
  const { read } = answer;
  const overlap = answer.kind === 'continues' ? answer.overlap : 0;
  const plan = { ...read.plan, candidates: [{ pagination }], proven: true };
  return {
    result: 'found',
    read: { ...read, plan, page: { ...read.page, trim: [overlap, 0], repeats: overlap || undefined } },
  };
}
