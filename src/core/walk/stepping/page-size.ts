import { counted, grouped } from '../../base/wording';
import { presetPageSize } from '../../presets/presets';
import { withPageSize } from '../../requests/page-size';
import { prepare } from '../../requests/prepare';
import type { WalkRequest } from '../../requests/request';
import { pageSizeOf } from '../../strategies/asked-size';
import { MayWrite, keepRefusal } from '../connection/gate';
import { type Page, countOf } from '../page';
import type { PageLoader, RunContext } from '../page-loader';
import type { Attempt, Plan } from '../plan';
import type { PageRead } from '../reading/read-page';
import { startsMidway } from '../reading/starts-midway';
import { startOfBody } from './probe-sender';

/** The sizes among which a limit is looked for, where a refusal does not name it. */
const USUAL_LIMITS = [25, 30, 50, 100, 200, 250, 500, 1000, 2000, 5000, 10_000];
const FIRST_TRY = 1000;
const MAX_REQUESTS = 8;

/** The first page at the size that the user asked for, or at the largest that the server gives. */
export async function loadAtSize(
  wanted: number | 'max',
  plan: Plan,
  loader: PageLoader,
  run: RunContext,
): Promise<PageRead> {
  const { request } = loader;
  const attempts: Attempt[] = [];
  const load = async (sized: WalkRequest, size: number): Promise<PageRead> => {
    const { first } = prepare(sized);
    const read = await loader.load(
      first,
      { ...plan, size },
      { ...run, ahead: undefined, purpose: 'page-size' },
    );
    const { fault, ranges } = read.page;
    attempts.push({
      request: first,
      label: `a size of ${grouped(size)}`,
      result: fault?.message.replace(/\.$/, '') ?? `gave ${counted(countOf(ranges), 'item')}`,
    });
    return read;
  };
  const noted = (read: PageRead): PageRead => ({ ...read, plan: { ...read.plan, sizeAttempts: attempts } });
  const own =
    pageSizeOf(loader.first) === undefined ? [] : withPageSize(request, wanted === 'max' ? 1 : wanted);
  const isRefused = (): boolean =>
    loader.connection.gate.refusalOf(loader.first, { purpose: 'page-size', owner: request }) !== undefined;
  if (wanted !== 'max' && own.length === 1 && !isRefused())
    return loader.load(prepare(own[0]).first, { ...plan, size: wanted }, { ...run, ahead: undefined });

  const base = await loader.load(loader.first, plan, { ...run, ahead: undefined });
  const { fault, step, doubt, ranges } = base.page;
  const count = countOf(ranges);
  // At another size, page 3 would begin at another item.
  if (fault || count === wanted || (step.kind === 'end' && !doubt) || startsMidway(base.page)) return base;

  const second = step.kind === 'next' ? step.request : undefined;
  const isTaken = ({ page }: PageRead): boolean =>
    !page.fault &&
    page.ranges.length > 0 &&
    (wanted === 'max'
      ? countOf(page.ranges) > count
      : countOf(page.ranges) !== count && countOf(page.ranges) <= wanted);
  const places = withPageSize(request, 1, second).length;
  const presetSize = presetPageSize(request)?.size;
  for (let place = 0; place < places && attempts.length < MAX_REQUESTS; place++) {
    const at = (size: number): Promise<PageRead> => load(withPageSize(request, size, second)[place], size);
    // A server may answer too large a size as it answers an unknown name, so a name is tried with a modest one.
    const start =
      wanted !== 'max'
        ? wanted
        : presetSize ||
          (places > 1 ? (USUAL_LIMITS.find((size) => size > count * 1.5) ?? FIRST_TRY) : FIRST_TRY);
    const read = await at(start).catch(keepRefusal);
    if (read instanceof MayWrite) break;
    if (places > 1 && !isTaken(read)) continue;
    const best =
      wanted === 'max'
        ? await largest(read, start, count, at, isTaken, loader, presetSize || Infinity).catch(keepRefusal)
        : isTaken(read) && read;
    return noted(best instanceof MayWrite || !best || isRefused() ? base : best);
  }
  return noted(base);
}

/** Narrows down from a first answer. A server may cap a size, refuse it, or fall back on its default. */
async function largest(
  first: PageRead,
  start: number,
  low: number,
  at: (size: number) => Promise<PageRead>,
  isTaken: (read: PageRead) => boolean,
  { store }: PageLoader,
  limit: number,
): Promise<PageRead | undefined> {
  let [read, size, best, high] = [first, start, undefined as PageRead | undefined, limit + 1];
  for (let left = 5; ; left--) {
    const { page } = read;
    const count = countOf(page.ranges);
    let named: number | undefined;
    if (!isTaken(read)) {
      if (page.fault && !isSizeRefusal(page)) return best;
      high = size;
      const numbers = page.fault
        ? [...startOfBody(page, store).matchAll(/\d[\d,]*/g)].map(([digits]) =>
            Number(digits.replaceAll(',', '')),
          )
        : [];
      named = numbers
        .filter((number) => number > low && number < high && number !== page.head?.status)
        .sort((a, b) => b - a)
        .at(0);
    } else if (page.step.kind === 'end' && !page.doubt) return read;
    else if (count < size) {
      // Asked for more than it gives, a server may still count its pages by what was asked.
      const exact = await at(count);
      return isTaken(exact) ? exact : best;
    } else {
      [best, low] = [read, size];
      if (read.plan.size !== start && !USUAL_LIMITS.includes(size)) return best;
    }
    const between = USUAL_LIMITS.filter((usual) => usual > low && usual < high);
    const next =
      named ??
      (high === Infinity ? (low < FIRST_TRY ? FIRST_TRY : between.at(-1)) : between.at(between.length >> 1));
    if (next === undefined || left === 0) return best;
    read = await at((size = next));
  }
}

function isSizeRefusal({ fault, head }: Page): boolean {
  return fault?.code === 'error-in-body' || [400, 403, 413, 416, 422].includes(head?.status ?? 0);
}
