import type { WalkRecord } from '../walk/record';
import { type Finding, type Rule, SEVERITIES } from './finding';

const rules: readonly Rule[] = [];

/** What the walk has shown so far, the gravest first. */
export function findingsOf(walk: WalkRecord): Finding[] {
  return rules
    .flatMap((rule) => rule(walk) ?? [])
    .map((finding) => ({ ...finding, message: walk.redactor.text(finding.message) }))
    .sort((a, b) => SEVERITIES.indexOf(b.severity) - SEVERITIES.indexOf(a.severity));
}
