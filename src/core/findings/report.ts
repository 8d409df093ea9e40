import type { WalkRecord } from '../walk/record';
import type { Finding } from './finding';

/** What `--report` writes. Its fields are a contract. */
export interface Report {
  complete: boolean;
  stop: { reason: string; message: string };
  pages: number;
  items: number;
  strategy: string;
  findings: Pick<Finding, 'code' | 'severity' | 'pages' | 'message' | 'advice'>[];
}

export function reportOf(walk: WalkRecord, findings: readonly Finding[]): Report {
  const { complete, reason, message } = walk.outcome;
  return {
    complete,
    stop: { reason, message },
    pages: walk.pages.length,
    items: walk.itemCount,
    strategy: (walk.plan.candidates.at(0) ?? walk.request).pagination?.strategy ?? 'auto',
    findings: findings.map(({ code, severity, pages, message, advice }) => ({
      code,
      severity,
      pages,
      message,
      advice,
    })),
  };
}
