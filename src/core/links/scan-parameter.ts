import { decodeQuoted } from './attributes';
import type { LineCursor } from './line-cursor';
import type { Span } from './problems';
import { AFTER_VALUE, BARE_VALUE_END, NEXT_PART } from './recovery-patterns';

export interface Parameter extends Span {
  /** In lower case. */
  name: string;
  /** Without its quotes and escapes. */
  value: string;
}

const TOKEN = /[\w!#$%&'*+.^`|~-]+/y;
const WRONG_QUOTE = /\\{1,3}"|""(?=\w)|&quot;|&#0?3[49];|&#x2[27];|['`‘’“”„«»]/iy;
const CLOSING_QUOTE = /(?:\\{0,3}"{1,2}|&quot;|&#0?3[49];|&#x2[27];|['`‘’“”«»])(?!\w)/iy;

/** Reads the parameter that starts here. Stays put if none does. */
export function scanParameter(cursor: LineCursor): Parameter | undefined {
  const start = cursor.position;
  const name = cursor.take(TOKEN).toLowerCase();
  if (!name) return undefined;
  const nameEnd = cursor.position;
  cursor.skipSpace();
  const joiner = cursor.take(name === 'rel' ? /[=:]+>?/y : /[=:]/y);
  if (!joiner && !cursor.sees(name === 'rel' ? /[^;,<]/y : /"\w/y)) {
    return { name, value: '', ...cursor.span(start, nameEnd) };
  }
  if (joiner !== '=') cursor.report('missing-equals', start);
  cursor.skipSpace();
  const value = scanValue(cursor, name);
  if (!value && cursor.sees(/(?<==\s{0,32})/y)) cursor.report('missing-value', start);
  return { name, value, ...cursor.span(start) };
}

function scanValue(cursor: LineCursor, name: string): string {
  // An apostrophe is a token character, so it opens a quote only where another closes it, or in a rel.
  const isToken = name !== 'rel' && cursor.sees(/(['`])(?![^"<]{0,256}?\1(?:[\s;,]|$))/y);
  if (!isToken && cursor.sees(WRONG_QUOTE)) return scanWronglyQuoted(cursor);
  return cursor.char() === '"' ? scanQuoted(cursor, name) : scanBare(cursor, name);
}

function scanQuoted(cursor: LineCursor, name: string): string {
  const open = cursor.position;
  let close = findQuote(cursor, open + 1);
  const content = cursor.line.slice(open + 1, close);
  const found = close < cursor.line.length;
  const fits = found && cursor.sees(AFTER_VALUE, close + 1);
  // A quote straight after "=" is more likely to open the next value than to close this one.
  const opensAnother = content.endsWith('=') && !cursor.sees(/\s{0,32}(?:[;,]|$)|\s{32}/y, close + 1);
  if (!found || opensAnother || (name === 'rel' && /<|^[^:]*;/.test(content))) {
    const end = findNextPart(cursor, open + 1, close);
    if (end < close || !found) return endUnterminated(cursor, name, end);
  }
  if (!fits) {
    const stray = close;
    close = findLaterQuote(cursor, stray) ?? stray;
    if (close > stray) cursor.report('stray-quote', open, close + 1);
  }
  cursor.position = close + 1;
  return decodeQuoted(cursor.line.slice(open + 1, close));
}

/** The next quote that is not escaped, or the end of the line. */
function findQuote(cursor: LineCursor, from: number): number {
  for (let at = from; at < cursor.line.length; at++) {
    const char = cursor.char(at);
    if (char === '"') return at;
    if (char === '\\') at++;
  }
  return cursor.line.length;
}

/** The real end of a value such as `"the "best" page"`. */
function findLaterQuote(cursor: LineCursor, stray: number): number | undefined {
  for (let at = stray + 1; !cursor.sees(/[;<=:]|$/y, at); at++) {
    if (cursor.char(at) === '"' && cursor.sees(/(?!")/y, at + 1) && cursor.sees(AFTER_VALUE, at + 1))
      return at;
  }
  return undefined;
}

function findNextPart(cursor: LineCursor, from: number, limit: number): number {
  let at = from;
  while (at < limit && !cursor.sees(NEXT_PART, at)) at++;
  return at;
}

function endUnterminated(cursor: LineCursor, name: string, end: number): string {
  const open = cursor.position;
  cursor.position = end;
  let content = cursor.since(open + 1).trim();
  if (/['’”]$/.test(content)) content = content.slice(0, -1);
  cursor.report('unterminated-quote', open);
  // A header cut off in the middle of rel="next".
  if (name === 'rel' && /(?:^|\s)(?:n|ne|nex)$/i.test(content)) cursor.log.unreadable = true;
  return decodeQuoted(content);
}

function scanWronglyQuoted(cursor: LineCursor): string {
  const open = cursor.position;
  cursor.take(WRONG_QUOTE);
  const start = cursor.position;
  while (!cursor.done && !cursor.sees(CLOSING_QUOTE) && !cursor.sees(NEXT_PART)) cursor.position++;
  const value = cursor.since(start);
  cursor.report(cursor.take(CLOSING_QUOTE) ? 'wrong-quotes' : 'unterminated-quote', open);
  return value;
}

function scanBare(cursor: LineCursor, name: string): string {
  const start = cursor.position;
  // In rel=next,last the comma does not start a new link.
  const moreTypes = /,\s?(?:next|prev|previous|first|last|self)(?=[\s;,]|$)/iy;
  while (!cursor.done && (!cursor.sees(BARE_VALUE_END) || (name === 'rel' && cursor.sees(moreTypes)))) {
    cursor.position++;
  }
  const value = cursor.since(start).trimEnd();
  if (value.endsWith('"')) {
    cursor.report('stray-quote', start);
    return value.slice(0, -1);
  }
  // RFC 5988 allowed most punctuation without quotes, as in type=text/html, so that is not reported.
  if (/[^!-~]|["\\]/.test(value)) cursor.report('unquoted-value', start);
  return value;
}
