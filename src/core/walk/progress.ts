import { parametersOf } from '../base/query';
import { followable } from '../links/followable';
import { positionKind } from '../strategies/positions';
import { linksOf } from './page';
import type { WalkRecord } from './record';

/** How much of the result is here, from 0 to 1, when a total, a page count or a numbered last link tells. */
export function progressOf({ pages, itemCount }: WalkRecord): number | undefined {
  const page = pages.at(-1);
  if (!page) return undefined;
  const total = page.total ?? pages[0].total;
  if (total) return Math.min(1, itemCount / total);
  if (page.pageCount) return Math.min(1, pages.length / page.pageCount);

  const [first] = pages;
  const last = followable(linksOf(first), 'last')?.target;
  if (!last || first.step.kind !== 'next') return undefined;
  const second = parametersOf(first.step.request.url);
  if (last === first.step.request.url) return Math.min(1, pages.length / 2);
  for (const { name, value } of parametersOf(last)) {
    const from = Number(second.find((parameter) => parameter.name === name)?.value);
    const stride = positionKind(name) === 'page' || from <= 2 ? 1 : first.ranges.length / 2;
    if (Number(value) > from && stride > 0)
      return Math.min(1, pages.length / (2 + Math.ceil((Number(value) - from) / stride)));
  }
  return undefined;
}
