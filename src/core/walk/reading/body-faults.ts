import { headerValue } from '../../base/headers';
import { setting } from '../../base/remedy';
import { type Body, type BodyFormat, gistOf, mediaTypeOf } from '../../bodies/decode';
import type { ResponseHead } from '../../http/client';
import type { JsonNode } from '../../json/node';
import { parsePath, pathExists, sampleItems, valueAt } from '../../json/path';
import { PAGING_RELATIONS, followable } from '../../links/followable';
import type { LinkHeader } from '../../links/link';
import type { WalkRequest } from '../../requests/request';
import { errorInside, errorText } from '../../shape/body-error';
import { existingPaths } from '../../shape/existing-paths';
import { findItems } from '../../shape/find-items';
import { sideLists } from '../../shape/side-lists';
import type { Pagination } from '../../strategies/options';
import type { Fault } from '../page';
import type { Plan } from '../plan';

/** A body that is not JSON is a failure, unless the API never sent JSON and pages by its headers. */
export function formatFault(
  expected: BodyFormat | undefined,
  head: ResponseHead,
  body: Body,
  { links }: LinkHeader,
  pagination: Pagination | undefined,
  sanitize: (words: string) => string,
): Fault | undefined {
  if (body.format !== 'other') return undefined;
  const isLogin = /<input[^>]+type\s*=\s*["']?password/i.test(body.bytes.toString('latin1', 0, 65536));
  if (expected === 'other' && !isLogin) return undefined;
  const paged =
    PAGING_RELATIONS.some((rel) => followable(links, rel)) ||
    headerValue(head.headers, pagination?.header ?? '');
  if (expected === undefined && paged) return undefined;

  const type = mediaTypeOf(head.headers);
  const gist = gistOf(body);
  const what = type && !type.includes('json') ? `is ${sanitize(type)}, not JSON` : 'is not JSON';
  const login = isLogin || /log.?[io]n|sign.?[io]n/i.test(`${gist} ${head.redirects.at(-1)?.to}`);
  return {
    code: 'not-json',
    message: `answered ${head.status}, but its body ${what}${gist ? ` ("${sanitize(gist)}")` : ''}, so it has no items to combine.`,
    advice:
      login || expected
        ? `It ${login ? 'looks like' : 'may be'} a login page: check that the token or session is still valid.`
        : "Check that the URL is the API's own, and whether it needs an Accept header.",
  };
}

/** Why JSON that came with a good status is no page. `before` is the plan without what this page has shown. */
export function contentFault(
  plan: Plan,
  before: Plan,
  { root, status, count }: { root: JsonNode; status: number; count: number },
  { request, sanitize }: { request: WalkRequest; sanitize: (words: string) => string },
): Fault | undefined {
  const isRecord = plan.items === '$' && root.type === 'object';
  const inside = errorInside(root, count > 0 && !(isRecord && (before.itemsSettled || !plan.id)));
  if (inside)
    return { code: 'error-in-body', message: `answered ${status} with an error: ${sanitize(inside)}` };
  return pathFault(plan, before, root, count, request) ?? movedItemsFault(before, root, count);
}

/** A page whose items are not where they should be is a failure, never an empty page that ends the walk. */
function pathFault(
  plan: Plan,
  before: Plan,
  root: JsonNode,
  count: number,
  request: WalkRequest,
): Fault | undefined {
  if (!plan.items) return undefined;
  const path = parsePath(plan.items);
  const missing = (): Fault => ({
    code: 'path-not-found',
    message: `has no items at \`${plan.items}\`. ${existingPaths(root, 'lists')}`,
    advice:
      before.itemsSettled && errorText(root)
        ? 'It looks like an error: open the response.'
        : 'Correct the items path.',
    remedies: setting('items'),
  });

  const usualType = before.envelope.length > 0 ? 'object' : 'array';
  // Go writes an empty list as null. In place of an envelope, null is a handler that failed.
  const isNilList = root.type === 'null' && usualType === 'array';
  if (before.itemsSettled && root.type !== usualType && !isNilList) return missing();
  if (pathExists(root, path)) {
    const [first] = before.itemsSettled ? [] : sampleItems(root, path);
    const node = valueAt(root, path);
    if (path.length > 0 && path.every((step) => typeof step === 'string') && !node?.isContainer && count > 0)
      return missing();
    const id = request.id && parsePath(request.id);
    if (!first || !id || sampleItems(root, path).some((item) => pathExists(item, id))) return undefined;
    return {
      code: 'path-not-found',
      message: `has no item with an id at \`${request.id}\`. ${existingPaths(first, 'values')}`,
      advice: 'Correct the id field.',
      remedies: setting('id'),
    };
  }

  // Google, FHIR and HAL leave an empty list out, and keep the rest of their envelope.
  if (root.type !== 'object') return root.type === 'null' ? undefined : missing();
  const brokenByNull = path.some((_, depth) => valueAt(root, path.slice(0, depth))?.type === 'null');
  const familiar = before.itemsSettled
    ? root.keys().every((key) => before.envelope.includes(key) || /token|link|cursor/i.test(key))
    : findItems(root, 'http://host/') === undefined;
  return familiar && !brokenByNull && count === 0 ? undefined : missing();
}

/** An API may page through one list and then another, such as folders and then files. Such a page is not empty. */
function movedItemsFault(
  { items, itemsSettled, sideLists: known }: Plan,
  root: JsonNode,
  count: number,
): Fault | undefined {
  if (count > 0 || !items || !itemsSettled || !known) return undefined;
  const other = sideLists(root, parsePath(items)).find((path) => !known.includes(path));
  if (!other) return undefined;
  return {
    code: 'path-not-found',
    message: `has no items at \`${items}\`, but has some at \`${other}\`.`,
    advice: 'Set the items path to the list that you want, and walk once for each.',
    remedies: setting('items'),
  };
}
