import type { Page } from '../walk/page';
import type { WalkRecord } from '../walk/record';

export const SEVERITIES = ['info', 'warning', 'error'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** Something to look at: an item by its position among all the items, or a page's links or response. */
export type Evidence = { label: string } & (
  { show: 'items'; positions: number[] } | { show: 'links' | 'response'; page: number }
);

/** Something that the panel can do about a finding. */
export type Remedy = { label: string } & (
  | { action: 'origin'; origin: string; choice: 'keep' | 'anonymous' | 'trust' }
  | { action: 'carry'; parameters: string[] }
  | { action: 'paging' | 'options' }
);

export interface Finding {
  code: string;
  severity: Severity;
  /** Page numbers, from 1. */
  pages: number[];
  /** What was seen, and no more. */
  message: string;
  /** What to try. */
  advice: string;
  evidence?: Evidence[];
  remedies?: Remedy[];
}

export type Rule = (walk: WalkRecord) => Finding | undefined;

export function numbersOf(pages: readonly Page[]): number[] {
  return pages.map(({ number }) => number);
}

export function responseOf({ number }: Page): Evidence {
  return { label: `Show page ${number}`, show: 'response', page: number };
}
