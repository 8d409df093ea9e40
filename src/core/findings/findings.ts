import { type Finding, SEVERITIES } from '../base/finding';
import type { WalkRecord } from '../walk/record';
import type { Rule } from './rule';
import { droppedBody } from './rules/dropped-body';
import { droppedParameter } from './rules/dropped-parameter';
import { duplicateItems } from './rules/duplicate-items';
import { emptyPage } from './rules/empty-page';
import { innerListCut } from './rules/inner-list-cut';
import { leavesOrigin } from './rules/leaves-origin';
import { malformedLink } from './rules/malformed-link';
import { maybeMore } from './rules/maybe-more';
import { notUtf8 } from './rules/not-utf8';
import { otherLists } from './rules/other-lists';
import { pageSizeCapped } from './rules/page-size-capped';
import { pageSizeDropped } from './rules/page-size-dropped';
import { partialErrors } from './rules/partial-errors';
import { rateLimited } from './rules/rate-limited';
import { repeatedPage } from './rules/repeated-page';
import { retried } from './rules/retried';
import { signalsDisagree } from './rules/signals-disagree';
import { totalChanged } from './rules/total-changed';
import { totalMismatch } from './rules/total-mismatch';
import { truncated } from './rules/truncated';
import { unstableOrder } from './rules/unstable-order';

const rules: readonly Rule[] = [
  repeatedPage,
  signalsDisagree,
  leavesOrigin,
  truncated,
  duplicateItems,
  unstableOrder,
  totalMismatch,
  totalChanged,
  droppedBody,
  droppedParameter,
  malformedLink,
  maybeMore,
  innerListCut,
  partialErrors,
  notUtf8,
  otherLists,
  pageSizeCapped,
  pageSizeDropped,
  emptyPage,
  rateLimited,
  retried,
];

/** What the walk has shown so far, the gravest first. A snapshot has the findings that it was saved with. */
export function findingsOf(walk: WalkRecord): Finding[] {
  if (walk.saved) return walk.saved.findings;
  return (walk.nested?.findings() ?? rules.flatMap((rule) => rule(walk) ?? []))
    .map((finding) => ({ ...finding, message: walk.redactor.text(finding.message) }))
    .sort((a, b) => SEVERITIES.indexOf(b.severity) - SEVERITIES.indexOf(a.severity));
}
