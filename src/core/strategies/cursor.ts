import { headerValue } from '../base/headers';
import type { JsonNode } from '../json/node';
import { parsePath, valueAt } from '../json/path';
import { compact } from '../json/print';
import { existingPaths } from '../shape/existing-paths';
import { disagreement, flagEnd, saysMore, untilExhausted } from './endings';
import type { Pagination } from './options';
import { type Value, requestWith } from './sending';
import { type PageFacts, type Step, type Strategy, end, next, stuck } from './strategy';

/** Ways of writing "no cursor" beside null and the empty string. A flag that says more overrules them. */
export const NO_CURSOR = /^(false|0|-1|null|none)$/i;

/** Sends back a value from the body, a header or the last item; the walk ends where there is none. */
export function byCursor(options: Pagination): Strategy {
  const { path, header, lastItem } = options;
  return (page) => {
    if (lastItem) return afterLastItem(page, options, lastItem);
    if (!path && !header)
      return stuck(
        'path-not-found',
        `No cursor was found, so say where it is. ${existingPaths(page.root, 'values')}`,
      );

    const more = saysMore(page, options);
    if (more === false) return flagEnd(options);
    const text = header && headerValue(page.headers, header);
    const cursor = path
      ? valueOf(valueAt(page.root, parsePath(path)))
      : text
        ? { text, json: JSON.stringify(text) }
        : undefined;
    if (cursor && (more || !NO_CURSOR.test(cursor.text))) return next(requestWith(page, options, cursor));
    const lack = `\`${path ?? header}\` holds no cursor`;
    return more ? disagreement(options, lack) : end('no-cursor', `On the last page, ${lack}.`);
  };
}

function afterLastItem(page: PageFacts, options: Pagination, field: string): Step {
  const cursor = valueOf(valueAt(page.lastItem, parsePath(field)));
  if (!cursor && page.lastItem && saysMore(page, options) !== false) {
    return stuck(
      'path-not-found',
      `Its last item has no \`${field}\`. ${existingPaths(page.lastItem, 'values')}`,
    );
  }
  return untilExhausted(page, options, page.run.items, () => requestWith(page, options, cursor as Value));
}

function valueOf(node: JsonNode | undefined): Value | undefined {
  if (!node || node.isEmpty) return undefined;
  const json = compact(node.bytes).toString();
  return { json, text: node.isContainer ? json : node.text };
}
