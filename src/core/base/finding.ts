import type { Code } from './codes';
import type { Remedy } from './remedy';

export const SEVERITIES = ['info', 'warning', 'error'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** Something to look at: an item by its position among all the items, or a page's links or response. */
export type Evidence = { label: string } & (
  { show: 'items'; positions: number[] } | { show: 'links' | 'response'; page: number }
);

/** Something that a walk showed about the server. */
export interface Finding {
  code: Code;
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
