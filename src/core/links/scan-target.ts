import type { LineCursor } from './line-cursor';
import type { ProblemLog, Span } from './problems';
import {
  AFTER_TARGET,
  BARE_TARGET_END,
  BARE_TARGET_START,
  LINK_START,
  REL_PARAMETER,
} from './recovery-patterns';

export interface ScannedTarget extends Span {
  text: string;
}

/** Text passed in search of a better ">" may be scanned again, so the search is limited to keep reading linear. */
const MAX_STRAY_OPENERS = 4;

/** Reads the target that starts here, with or without its brackets. Stays put if none does. */
export function scanTarget(cursor: LineCursor): ScannedTarget | undefined {
  if (cursor.char() === '<') return scanBracketed(cursor, '<', />/y);
  if (cursor.sees(/&lt;/iy)) {
    cursor.report('escaped-brackets', cursor.position, cursor.position + 4);
    return scanBracketed(cursor, '&lt;', /&gt;|>/iy);
  }
  return cursor.sees(BARE_TARGET_START) ? scanBare(cursor) : undefined;
}

function scanBracketed(cursor: LineCursor, opener: string, closer: RegExp): ScannedTarget {
  const start = cursor.position + opener.length;
  const { end, closed } = findEnd(cursor, start, opener, closer);
  cursor.position = end;
  if (closed) cursor.take(closer);
  else cursor.report('missing-brackets', start - opener.length);
  return { text: cursor.line.slice(start, end), ...cursor.span(start, end) };
}

/** The first ">" is not always the end: servers leave filters such as `age>30` unencoded, or forget the bracket. */
function findEnd(
  cursor: LineCursor,
  start: number,
  opener: string,
  closer: RegExp,
): { end: number; closed: boolean } {
  let firstCloser: number | undefined;
  let firstRel: number | undefined;
  let trailingComma: number | undefined;
  let strays = 0;
  let at = start;
  for (; at < cursor.line.length; at++) {
    const char = cursor.char(at);
    if ((char === '>' || char === '&') && cursor.sees(closer, at)) {
      if (cursor.sees(AFTER_TARGET, closer.lastIndex)) return { end: at, closed: true };
      firstCloser ??= at;
    } else if (char === '<' || (opener !== '<' && cursor.sees(/&lt;/iy, at))) {
      if ((firstRel ?? trailingComma) !== undefined) break;
      if (firstCloser !== undefined && (cursor.sees(LINK_START, at + 1) || ++strays > MAX_STRAY_OPENERS))
        break;
    } else if ((char === ';' || char === ' ') && cursor.sees(REL_PARAMETER, at)) {
      // ";rel=x" is legal inside a URL, so it ends the target only if no bracket follows.
      firstRel ??= at;
      if (cursor.sees(/;\s|.rel="/iy, at)) break;
    }
    if (char === ',') trailingComma = at;
    else if (char > ' ') trailingComma = undefined;
  }
  return { end: firstCloser ?? firstRel ?? trailingComma ?? at, closed: firstCloser !== undefined };
}

function scanBare(cursor: LineCursor): ScannedTarget {
  const start = cursor.position;
  while (!cursor.done && !cursor.sees(BARE_TARGET_END)) cursor.position++;
  let text = cursor.since(start).trimEnd();
  const before = cursor.char(start - 1);
  if (/["']/.test(before) && text.endsWith(before)) text = text.slice(0, -1);
  cursor.take(/>/y);
  cursor.report('missing-brackets', start);
  return { text, ...cursor.span(start, start + text.length) };
}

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
