import type { Finding } from '../base/finding';
import type { Remedy } from '../base/remedy';
import type { WalkRecord } from '../walk/record';

/** What `--report` writes. Its fields are a contract. */
export interface Report {
  complete: boolean;
  /** Complete, with no ground for doubt. */
  confirmed: boolean;
  stop: { reason: string; message: string };
  pages: number;
  items: number;
  strategy: string;
  findings: Pick<Finding, 'code' | 'severity' | 'pages' | 'message' | 'advice'>[];
}

/** `worded` adds the remedies to a text, in the terms of whoever writes the report. */
export function reportOf(
  walk: WalkRecord,
  findings: readonly Finding[],
  worded: (text: string, remedies?: Remedy[]) => string = (text) => text,
): Report {
  const { complete, confirmed, reason, message, remedies } = walk.verdict;
  return {
    complete,
    confirmed,
    stop: { reason, message: worded(message, remedies) },
    pages: walk.pages.length,
    items: walk.itemCount,
    strategy: (walk.plan.candidates.at(0) ?? walk.request).pagination?.strategy ?? 'auto',
    findings: findings.map(({ code, severity, pages, message, advice, remedies }) => ({
      code,
      severity,
      pages,
      message,
      advice: worded(advice, remedies),
    })),
  };
}
