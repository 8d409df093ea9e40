import type { Header } from '../../base/headers';
import { isPublicHeader } from '../../base/secret-names';
import { strategyOf } from '../../strategies/catalogue';
import type { Call, Language } from '../language';
import type { Recipe } from '../recipe';
import { withContentType } from '../request/template';
import { bodyOf, isJsonBody } from './body';
import { afterLastItem, byOffset, byPageNumber } from './counted';
import { byCursor } from './cursor';
import { guardsOf } from './guards';
import { readItems } from './items';
import type { LinkReading } from './link-reading';
import { byLinkHeader, byNextUrl, isForeign } from './links';
import type { Context, Paging, RequestPart } from './paging';

export interface Loop {
  constants: string[];
  /** The body of the generator. */
  statements: string[];
  link?: LinkReading;
  /** The condition under which `url` may not have the credentials. */
  isForeign: string;
}

export function loopOf(recipe: Recipe, code: Language): Loop {
  const { template, walk, trusted } = recipe;
  const context: Context = { ...recipe, code, text: (marked) => code.text(...template.slots.parts(marked)) };
  const paging = pagingOf(context);
  const changes = paging?.changes ?? [];
  const body = bodyOf(context);
  const first: Record<RequestPart, string> = {
    url: 'START_URL',
    method: code.text(template.sent.method),
    headers: 'HEADERS',
    body: body ? 'BODY' : code.nothing,
  };
  const current = (part: RequestPart): string => (changes.includes(part) ? part : first[part]);
  const anyBody = template.sent.body ?? paging?.laterBody;
  const redirects = redirectsOf(context, changes);
  const request = code.request({
    url: current('url'),
    method: current('method'),
    headers: current('headers'),
    redirects,
    body: anyBody
      ? {
          code: paging?.editsBody ? 'body' : current('body'),
          isJson: isJsonBody(anyBody),
          isOptional: changes.includes('body') && (!body || changes.includes('method')),
        }
      : undefined,
  });
  const send = [
    ...(redirects === 'refuse'
      ? [code.comment('A redirect could take the credentials to another origin, so it is an error.')]
      : []),
    request,
  ];
  const items = readItems(context, /\bdata\b/.test(paging?.advance.join('\n') ?? ''));
  const read = [code.checkStatus, ...items.statements];

  const home = code.origin('START_URL');
  const needsOrigin = paging?.followsLinks || redirects === 'guard';
  const origins = code.list([
    home,
    ...trusted.map((origin) => context.text(template.hide(origin, 'none', 'the URL'))),
  ]);
  const constants = [
    code.constant('START_URL', context.text(template.url)),
    ...(needsOrigin
      ? [trusted.length > 0 ? code.constant('ORIGINS', origins) : code.constant('ORIGIN', home)]
      : []),
    code.constant('HEADERS', headersOf(context, withContentType(template.headers, anyBody))),
    ...(body && !paging?.editsBody ? [code.constant('BODY', body)] : []),
    ...items.constants,
  ];
  const loop = { constants, link: paging?.link, isForeign: isForeign(context, 'url') };
  if (!paging) return { ...loop, statements: [...send, ...read, code.yieldItems] };

  const guards = guardsOf(context, paging);
  const { delayMs } = walk.request;
  const statements = [
    ...changes.map((part) => code.variable(part, first[part])),
    ...(body && paging.editsBody ? [code.constant('body', body)] : []),
    ...paging.setUp,
    ...guards.setUp,
    code.forever([
      ...[...send, ...guards.afterResponse, ...read, ''],
      ...[...guards.afterItems, code.yieldItems, ''],
      ...paging.advance,
      ...(delayMs ? [code.sleep(delayMs)] : []),
    ]),
  ];
  return { ...loop, statements };
}

function pagingOf(context: Context): Paging | undefined {
  const { strategy, lastItem } = context.pagination;
  if (strategy === 'cursor') return lastItem ? afterLastItem(context, lastItem) : byCursor(context);
  if (strategy === 'none' || strategy === 'auto' || strategy === 'custom') return undefined;
  return { link_header: byLinkHeader, next_url: byNextUrl, offset: byOffset, page: byPageNumber }[strategy](
    context,
  );
}

/** Both clients drop Authorization when a redirect leaves the origin, and take all else along. */
function redirectsOf(
  { template, walk, otherOrigin, pagination }: Context,
  changes: RequestPart[],
): Call['redirects'] {
  const followsLinks = strategyOf(pagination).follows === 'link';
  if (followsLinks && otherOrigin === 'anonymous') return 'guard';
  if (walk.pages.some(({ head }) => head?.redirects.length)) return 'guard';
  const isExposed = ({ name }: Header): boolean => !isPublicHeader(name) && !/^authorization$/i.test(name);
  return template.body || changes.includes('body') || template.headers.some(isExposed) ? 'refuse' : 'follow';
}

function headersOf({ code, template, text }: Context, headers: readonly Header[]): string {
  const joined = new Map<string, Header>();
  for (const { name, value } of headers) {
    const before = joined.get(name.toLowerCase());
    const separator = /^cookie$/i.test(name) ? '; ' : ', ';
    joined.set(
      name.toLowerCase(),
      before ? { ...before, value: before.value + separator + value } : { name, value },
    );
  }
  const entries = [...joined.values()].map(({ name, value }): [string, string] => {
    const sent = template.slots
      .parts(value)
      .map((part) => (typeof part === 'string' ? part : part.variable?.value));
    return [code.text(name), /[^\t -~]/.test(sent.join('')) ? code.utf8(text(value)) : text(value)];
  });
  if (template.basic)
    entries.push([
      code.text('Authorization'),
      `${code.text('Basic ')} + ${code.base64(text(template.basic))}`,
    ]);
  return code.object(entries);
}
