import { folded, wordsOf } from '../../base/names';
import { isCredentialParameter } from '../../base/secret-names';
import { fieldsOf } from '../../json/fields';
import { formatPath, parsePath, valueAt } from '../../json/path';
import { looksLikeUrl } from '../../shape/body-links';
import { hasId } from '../../shape/record';
import { headerSignal } from '../../shape/signals';
import { words } from '../../shape/vocabulary';
import { sentValues } from '../sent-values';
import type { PageFacts } from '../strategy';
import { type Clue, clueAt, isCount } from './clues';

/** A value that looks like a position or a flag, whatever it is called. */
export interface Unexplained {
  clue: Clue;
  kind: 'url' | 'token' | 'number' | 'flag';
}

/** Words by which a value is known to be about something else. An unknown name clears nothing. */
const ABOUT_SOMETHING_ELSE =
  /^(ok|success(ful)?|succeeded|status|stat|code|errors?|errno|errcode|valid|message|msg|request|req|trace|span|correlation|transaction|session|operation|log|id|uuid|guid|sid|etag|hash|sha|checksum|signature|nonce|csrf|xsrf|version|ver|v|revision|rev|build|release|schema|api|jsonrpc|took|elapsed|duration|latency|runtime|time|timer|timing|timeout|timed|ms|millis|seconds|ttl|expires?|age|timestamp|ts|date|at|year|generated|updated|created|modified|now|cached?|stale|live|livemode|test|sandbox|debug|deprecated|public|private|enabled|active|authenticated|authorized|readonly|editable|can|sorted|unsorted|sort|order|asc|desc|ascending|descending|exhaustive|exact|empty|rate|ratelimit|quota|credits?|cost|usage|used|budget|amount|price|sum|balance|revenue|subtotal|tax|average|avg|mean|score|unread|currency|locale|lang|language|timezone|tz|utc|region|zone|server|served|host|node|instance|backend|upstream|env|environment|kind|type|object|format|encoding|name|title|query|q|search|term|source|provider|license|copyright|attribution|docs?|documentation|self|context|prev|previous|before|sync|delta|user|account|owner|tenant|bytes|shards|lat|lon|latitude|longitude)$/;
const ROUTINE_HEADER =
  /^(accept|age|allow|alt-|connection|cross-origin|expect|expires|keep-alive|last-modified|location|nel|origin|p3p|permissions|pragma|priority|referrer|report|retry|sunset|timing|transfer|upgrade|warning|x-(amzn?|azure|goog|envoy|fastly|vercel|akamai|b3|kong|varnish|github|oauth|accepted|aspnet|powered|dns|download|permitted|robots|ua)\b)/i;

export function isAboutSomethingElse(name: string): boolean {
  const parts = wordsOf(name);
  return (
    parts.some((word) => ABOUT_SOMETHING_ELSE.test(word)) &&
    !parts.some((word) => /^(more|offset|page|cursor|after)$/.test(word))
  );
}

/** What stands around the items that no rule has read, likeliest first. */
export function unexplainedIn(page: PageFacts, clues: readonly Clue[]): Unexplained[] {
  const sent = new Set(sentValues(page.request).map(({ value }) => value));
  const ofLastItem = new Set(
    fieldsOf(page.lastItem).flatMap(({ node }) => (node.isContainer ? [] : node.text)),
  );
  const all = [...clues, ...unknownLinks(page), ...inOtherObjects(page, clues)];
  const found = all.flatMap((clue): Unexplained[] => {
    if (leadsToSameList(clue, page)) return [{ clue, kind: 'url' }];
    if (clue.text === '' || clue.type === 'array' || (clue.header && ROUTINE_HEADER.test(clue.header)))
      return [];
    const kind = kindOf(clue, page, all, ofLastItem);
    const isEcho = sent.has(clue.text) && kind === 'token';
    // The last item's id or time is a position under any name, unless every item has that value.
    const marksLastItem =
      kind === 'token' && ofLastItem.has(clue.text) && /^(last|oldest|max|min|end|until)/i.test(clue.key);
    const isCleared = isAboutSomethingElse(clue.key) && !marksLastItem;
    return kind && !isCredentialParameter(clue.key) && !isEcho && !isCleared ? [{ clue, kind }] : [];
  });
  const order = ['url', 'token', 'flag', 'number'];
  // Of a pair such as `start` and `end`, the later one leads on.
  return found.reverse().sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind));
}

function kindOf(
  clue: Clue,
  page: PageFacts,
  clues: readonly Clue[],
  ofLastItem: ReadonlySet<string>,
): Unexplained['kind'] | undefined {
  const { text, type, word, header } = clue;
  const { count } = page;
  if (type === 'object') return undefined;
  if (/^(true|false)$/.test(text))
    return (text === 'true' || (count >= 5 && !header)) && !/^(is)?first/.test(word) ? 'flag' : undefined;
  if (/^\d{1,9}$/.test(text)) {
    const number = Number(text);
    if (number > count && number !== page.total && (ofLastItem.has(text) || /offset|after|cursor/.test(word)))
      return 'token';
    if (number === count || number === page.total || count < 5 || words.pageSize.test(word)) return undefined;
    // More than came may be a total, 2 the next page, and a small number beside a 1 the number of pages.
    const besideFirst = clues.some(
      (other) => other !== clue && other.parent === clue.parent && other.text === '1',
    );
    return number > count || number === 2 || (number > 2 && besideFirst) ? 'number' : undefined;
  }
  if (ofLastItem.has(text) && /\d/.test(text)) return 'token';
  const isTime = /^\d{4}-\d\d-\d\d|^\d\d?:\d\d|^1\d{9}(\d{3})?(\.\d+)?$/.test(text);
  const isOpaque = /^[\x21-\x7e]{2,}$/.test(text) && (/\d|=$/.test(text) || /[a-z][A-Z].*[A-Z]/.test(text));
  const isOtherThing = /^v?\d+(\.\d+)+$|^-?\d+\.\d+|^\d+(\.\d+)?(ms|s|%)$|:\/\/|^\/|@.+\.|^utf-?8$/i.test(
    text,
  );
  const isRequestId = header !== undefined && /^[\da-f-]{16,}$/i.test(text);
  return isOpaque && !isTime && !isOtherThing && !isRequestId ? 'token' : undefined;
}

/** A URL that asks this same list with a value that the request did not have. */
function leadsToSameList({ text, key, parent }: Clue, { url }: PageFacts): boolean {
  const reference = text.replace(/^<|>$/g, '');
  if (
    !looksLikeUrl(reference) ||
    !URL.canParse(reference, url) ||
    /self|first|last|prev|current|canonical|alternate|delta|sync/i.test(`${key} ${parent}`)
  )
    return false;
  const [here, there] = [new URL(url), new URL(reference, url)];
  const adds = [...there.searchParams].some(
    ([name, value]) =>
      here.searchParams.get(name) !== value &&
      /\d|.{6}/.test(value) &&
      value !== '0' &&
      value !== '1' &&
      !words.pageSize.test(folded(name)),
  );
  return there.pathname === here.pathname && adds;
}

/** The Link header's links, as clues that are named by their relation. */
function unknownLinks({ linkHeader }: PageFacts): Clue[] {
  return linkHeader.links.map(({ rel, target }) => ({
    source: headerSignal('Link'),
    key: rel,
    word: folded(rel),
    parent: '',
    type: 'string',
    text: target,
    header: 'Link',
    inBody: false,
  }));
}

/** An object beside the items may describe the paging under any name, unless it is a record itself. */
export function inOtherObjects({ root, itemsPath = '$' }: PageFacts, clues: readonly Clue[]): Clue[] {
  return clues
    .filter(
      ({ type, inBody, key, source }) =>
        type === 'object' &&
        inBody &&
        !clues.some((other) => other.source.startsWith(`${source}.`)) &&
        !words.beside.test(folded(key)) &&
        !isAboutSomethingElse(key),
    )
    .flatMap(({ source }) => {
      const path = parsePath(source);
      const node = valueAt(root, path);
      const fields = fieldsOf(node);
      if (
        itemsPath === '$' ||
        hasId(node) ||
        fields.length > 15 ||
        fields.some((field) => field.node.type === 'array' && !field.node.isEmpty)
      )
        return [];
      return fields.map((field) =>
        clueAt(formatPath([...path, ...field.path]), [...path.map(String), ...field.path], field.node, true),
      );
    });
}

/** A number of pages that the items on this page and a larger number beside it bear out: 74 rows at 30 a page are 3. */
export function pageCountByArithmetic(page: PageFacts, clues: readonly Clue[]): Clue | undefined {
  const { count } = page;
  const numbers = count >= 5 ? [...clues, ...inOtherObjects(page, clues)].filter(isCount) : [];
  return numbers.find(
    ({ text, parent }) =>
      Number(text) > 1 &&
      numbers.some(
        (other) =>
          other.parent === parent &&
          Number(other.text) > count &&
          Math.ceil(Number(other.text) / count) === Number(text),
      ),
  );
}
