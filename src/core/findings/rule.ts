import type { Evidence, Finding } from '../base/finding';
import type { Page } from '../walk/page';
import type { WalkRecord } from '../walk/record';

export type Rule = (walk: WalkRecord) => Finding | undefined;

export function numbersOf(pages: readonly Page[]): number[] {
  return pages.map(({ number }) => number);
}

export function responseOf({ number }: Page): Evidence {
  return { label: `Show page ${number}`, show: 'response', page: number };
}
