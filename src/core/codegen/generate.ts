import { PagewalkError } from '../base/errors';
import { isMultipart } from '../base/multipart';
import { parametersOf } from '../base/query';
import type { WalkRequest } from '../requests/request';
import { takesOption } from '../strategies/catalogue';
import { isForm } from '../strategies/sending';
import { formFieldsOf } from '../strategies/sent-values';
import type { Page } from '../walk/page';
import type { WalkRecord } from '../walk/record';
import { curlCommand } from './curl';
import { javaScriptModule } from './javascript/module';
import { paginationBlock } from './pagination-block';
import { pythonScript } from './python/script';
import { recipeOf } from './recipe';

// In each of these, `form` is the request as the user typed it, and `walk.request` is the same with its values.

const NOT_COVERED =
  'Copy as code does not cover this kind of walk: save the request, and run it with the command line.';

/** A Node 20 ES module that prints the walk's items, using fetch. */
export function asJavaScript(form: WalkRequest, walk: WalkRecord): string {
  requireItems(walk);
  return javaScriptModule(recipeOf(form, walk));
}

/** A Python script that prints the walk's items, using requests. */
export function asPython(form: WalkRequest, walk: WalkRecord): string {
  requireItems(walk);
  return pythonScript(recipeOf(form, walk));
}

/** The `pagination:` block of a request file, with `items`, `id` and `total` where they are known. */
export function asPaginationBlock(form: WalkRequest, walk: WalkRecord): string {
  requireJson(walk);
  return paginationBlock(form, walk);
}

/** The request of one page, which may have failed, for a POSIX shell. */
export function asCurl(form: WalkRequest, walk: WalkRecord, page: Page): string {
  return curlCommand(form, walk, page);
}

function requireJson({ pages, plan }: WalkRecord): void {
  if (pages.length === 0 || plan.candidates.length === 0)
    refuse('No page has been read, so it is not known how this API pages. Send the request first.');
  if (plan.format !== 'json' && plan.format !== 'lines')
    refuse('The responses are not JSON, so there are no items to loop over. Copy a page as cURL instead.');
}

function requireItems(walk: WalkRecord): void {
  requireJson(walk);
  if (walk.repeatRefusal)
    refuse('The request may write, and a loop would send it again. If it only reads, say so under Options.');
  const { items, failedGuesses, candidates } = walk.plan;
  if (walk.nested ?? !isCovered(walk)) refuse(NOT_COVERED);
  const { strategy, path, header, lastItem, param } = candidates[0].pagination;
  const lacksSource = takesOption(strategy, 'path') && !(path ?? header ?? lastItem);
  if (failedGuesses || lacksSource || (takesOption(strategy, 'param') && !param))
    refuse('It is not known how to ask for the next page. Set it under Paging.');

  if (!items)
    refuse('No list of items has been found yet. Fetch a page that has some, or give the items path.');
}

/** The generated loops know JSON, one plain list, and a position in a parameter, a body path, a header or a variable. */
function isCovered({ plan, pages }: WalkRecord): boolean {
  const { next, step, param = '', in: place = 'query' } = plan.candidates[0].pagination;
  const [{ request }] = pages;
  const isInsideText = [
    ...parametersOf(request.url),
    ...(isForm(request.body) ? formFieldsOf(request.body) : []),
  ].some(({ name, value }) => value.startsWith('{') && param.startsWith(`${name}.`));
  const isNewPlace =
    place === 'argument' ||
    isInsideText ||
    /^(x-)?range$/i.test(param) ||
    (place === 'body' && isMultipart(request.body));
  const needsMore = pages.some((page) => page.trim[0] > 0 && page.repeats);
  return (
    !(plan.original ?? plan.moreItems ?? plan.keyed ?? plan.size ?? next ?? request.position) &&
    step !== 'limit' &&
    !isNewPlace &&
    !needsMore
  );
}

function refuse(message: string): never {
  throw new PagewalkError('nothing-to-generate', message);
}
