import { yieldToEventLoop } from '../base/event-loop';
import type { JsonNode } from '../json/node';

/** Numbers come before text. A whole number that a double cannot hold is kept exact. */
export type SortKey = number | bigint | string | undefined;

/** `order` ranks known words, such as severities, by their meaning. */
export function sortKeyOf(node: JsonNode | undefined, order?: readonly string[]): SortKey {
  if (!node || node.type === 'null') return undefined;
  if (node.type === 'number') return /^-?\d{16,99}$/.test(node.raw) ? BigInt(node.raw) : Number(node.raw);
  const text = node.text.slice(0, 200);
  return order?.includes(text) ? order.indexOf(text) : text.toLowerCase();
}

/** The indexes of `keys` in order, with missing values last. A stable merge sort, because it can be paused. */
export async function sortedIndexes(
  keys: readonly SortKey[],
  descending: boolean,
  signal: AbortSignal,
): Promise<Uint32Array> {
  const comesFirst = (a: SortKey, b: SortKey): boolean => {
    if (a === undefined || b === undefined) return b === undefined && a !== undefined;
    if ((typeof a === 'string') !== (typeof b === 'string')) return (typeof b === 'string') !== descending;
    return descending ? a > b : a < b;
  };
  const { length } = keys;
  let from = new Uint32Array(length);
  for (let index = 0; index < length; index++) from[index] = index;
  let to = new Uint32Array(length);
  for (let width = 1; width < length; width *= 2) {
    for (let start = 0; start < length; start += width * 2) {
      const middle = Math.min(start + width, length);
      const end = Math.min(middle + width, length);
      for (let at = start, left = start, right = middle; at < end; at++) {
        const takeRight = left >= middle || (right < end && comesFirst(keys[from[right]], keys[from[left]]));
        to[at] = from[takeRight ? right++ : left++];
        if ((at & 0x3fff) === 0x3fff) await yieldToEventLoop(signal);
      }
    }
    [from, to] = [to, from];
  }
  return from;
}
