import type { ProblemLog } from './problems';
import type { ScannedTarget } from './scan-target';

/** The RFC 6570 expressions that expand to nothing when no variable is given. */
const OPTIONAL_EXPRESSION = /\{[?&/#;.][\w.,*:%-]+\}/g;

/** The URI reference that a target was meant to be. What is suspect in a query is reported, and left as it is. */
export function repairTarget(target: ScannedTarget, log: ProblemLog): string {
  let reference = target.text;
  if (/[\s\p{Cc}]/u.test(reference)) {
    log.report('space-in-target', target);
    reference = reference.trim().replace(/\r?\n[ \t]*/g, '');
  }
  if (/^(?:".*"|'.*'|<.*>)$/.test(reference)) {
    log.report('wrapped-target', target);
    reference = reference.slice(1, -1);
  } else if (reference.startsWith('<')) {
    log.report('wrapped-target', target);
    reference = reference.slice(1);
  }
  if (/^[^?]*\\\//.test(reference)) {
    log.report('escaped-slashes', target);
    reference = reference.replace(/^[^?]*/, (path) => path.replaceAll('\\/', '/'));
  }
  if (/\{[?&/#;.+]?[a-z_][\w.,*%-]*(?::\d+)?\}/i.test(reference)) {
    log.report('uri-template', target);
    reference = reference.replace(OPTIONAL_EXPRESSION, '');
  }
  if (/[<>]/.test(reference)) log.report('bracket-in-target', target);
  if (/\P{ASCII}/u.test(reference)) log.report('non-ascii-target', target);
  if (/\?/.test(reference) && /&(?:amp|#0?38);/i.test(reference)) log.report('escaped-ampersand', target);
  return reference;
}
