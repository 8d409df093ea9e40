import { headerLines } from '../../base/headers';
import type { ResponseHead } from '../../http/client';
import type { LinkHeader } from '../../links/link';
import { readLinks } from '../../links/read';

const known = new WeakMap<ResponseHead, LinkHeader>();

/** A response's Link header. It is read once, though both the prefetcher and the page's reader ask for it. */
export function linkHeaderOf(head: ResponseHead): LinkHeader {
  const header = known.get(head) ?? readLinks(headerLines(head.headers, 'link'), head.url);
  known.set(head, header);
  return header;
}
