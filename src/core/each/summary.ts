import type { Code } from '../base/codes';
import type { Finding } from '../base/finding';
import { counted, grouped } from '../base/wording';
import { findingsOf } from '../findings/findings';
import type { Page } from '../walk/page';
import type { WalkRecord } from '../walk/record';
import { type Stop, type Verdict, incomplete } from '../walk/verdict';
import type { Branch, Outcome } from './branch';

type Child = Branch & { outcome: Outcome };

/** Every child walk that has had its turn, at any depth, and how many have not. */
function childrenOf(root: Branch): { children: Child[]; waiting: number } {
  const all = [root];
  for (const branch of all) for (const child of branch.children.values()) all.push(child);
  const children = all.filter((branch): branch is Child => branch.outcome !== undefined);
  return {
    children,
    waiting: all.reduce((sum, { waiting }) => sum + waiting, all.length - 1 - children.length),
  };
}

/** A child that has only not had its turn has not failed. */
function hasFailed({ complete, reason }: Verdict): boolean {
  return !complete && !/^(more|stopped|not-started)$/.test(reason);
}

function isConfirmed({ outcome, level }: Child): boolean {
  return (
    outcome.verdict.confirmed ||
    (outcome.verdict.complete && level?.siblings.exceeds(outcome.doubtedCount) === true)
  );
}

/** The whole is complete only when the parent walk and every child are. `pause` is what stopped it from our side. */
export function wholeVerdict(parent: Verdict, root: Branch, pause: Stop | undefined): Verdict {
  const { children, waiting } = childrenOf(root);
  const about = (some: Child[], standing: string): Stop => {
    const [{ label, outcome }] = some;
    const remedies = outcome.verdict.remedies?.filter(
      ({ action }) => action === 'origin' || action === 'raise' || action === 'repeatable',
    );
    const lead = `${grouped(some.length)} of ${counted(children.length, 'child walk')} ${some.length === 1 ? 'is' : 'are'} ${standing}.`;
    return {
      reason: outcome.verdict.reason,
      remedies,
      message: `${lead} ${some.length === 1 ? 'For' : 'The first, for'} ${label}: ${outcome.verdict.message}`,
    };
  };
  const failed = children.filter(({ outcome }) => hasFailed(outcome.verdict));
  // A limit of the user's passes as success, which must not hide a failure.
  if (pause && !(failed.length > 0 && /^(max-|more)/.test(pause.reason))) return incomplete(pause, true);
  const canGoOn =
    pause !== undefined || parent.canGoOn || failed.some(({ outcome }) => outcome.verdict.canGoOn);
  if (!parent.ended && !pause) return { ...parent, canGoOn };
  if (failed.length > 0)
    return {
      ...incomplete(about(failed, 'incomplete'), canGoOn),
      ended: !pause && failed.every(({ outcome }) => outcome.verdict.ended),
    };
  if (waiting > 0 || children.some(({ outcome }) => !outcome.verdict.complete)) return incomplete(MORE, true);
  if (!parent.confirmed) return parent;
  const doubted = children.filter((child) => !isConfirmed(child));
  if (doubted.length > 0) return { ...parent, confirmed: false, ...about(doubted, 'unconfirmed') };
  return {
    ...parent,
    message: `The list and its ${counted(children.length, 'child walk')} have all reached their end.`,
  };
}

export const MORE: Stop = { reason: 'more', message: 'The lists under the items have not all been walked.' };

/** The outer walk's own findings, with their pages numbered as in the whole list. */
export function parentFindings(parent: WalkRecord, pages: readonly Page[]): Finding[] {
  const own = pages.filter(({ group }) => !group).map(({ number }) => number);
  return findingsOf(parent).flatMap((finding) =>
    finding.code === 'inner-list-cut'
      ? []
      : { ...finding, evidence: [], pages: finding.pages.map((number) => own[number - 1] ?? number) },
  );
}

/** One finding for each code, however many children raised it. */
export function groupedFindings(root: Branch, pages: readonly Page[]): Finding[] {
  const firstPages = new Map(pages.toReversed().map(({ group, number }) => [group, number]));
  const groups = new Map<Code, { finding: Finding; labels: string[] }>();
  for (const child of childrenOf(root).children) {
    const { verdict, findings } = child.outcome;
    const isFailure = hasFailed(verdict) && findings.every(({ code }) => code !== verdict.reason);
    const failure: Finding = {
      code: verdict.reason === 'missing-field' ? 'missing-field' : 'child-failed',
      severity: 'error',
      pages: [],
      message: verdict.message,
      advice: ADVICE[verdict.reason === 'missing-field' ? 0 : 1],
    };
    for (const finding of isFailure ? [failure, ...findings] : findings) {
      if (finding.code === 'maybe-more' && isConfirmed(child)) continue;
      (
        groups.get(finding.code) ?? groups.set(finding.code, { finding, labels: [] }).get(finding.code)
      )?.labels.push(child.label);
    }
  }
  return [...groups.values()].map(({ finding: { code, severity, message, advice }, labels }) => ({
    code,
    severity,
    advice,
    pages: labels.flatMap((label) => firstPages.get(label) ?? []),
    message: `${labels.length === 1 ? 'In the child walk' : `In ${counted(labels.length, 'child walk')}, first that`} for ${labels[0]}: ${message}`,
  }));
}

const ADVICE = [
  'Check the path in the placeholder, or narrow the outer list to the items that have the field.',
  'Going on asks again for the missing pages alone. If such a status means that there are no children, name it in `skip`.',
];
