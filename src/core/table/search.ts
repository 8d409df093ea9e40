import { JsonNode } from '../json/node';
import type { Mask } from '../presets/mask';
import { withKeyField } from '../shape/maps';
import type { ItemSlice } from '../walk/items';

/** Runs of characters that no server writes as an escape, so that they can be looked for in the bytes. */
const PLAIN_RUN = /[\w.@-]+(?: [\w.@-]+)*/g;

/** Gives the indexes of those items of a slice that have a value which holds `text`, in any letter case. */
export function searchFor(
  text: string,
  mask?: Mask,
): (slice: Pick<ItemSlice, 'bytes' | 'ranges'> & Partial<ItemSlice>) => number[] {
  const needle = text.toLowerCase();
  const [clue = ''] = (needle.match(PLAIN_RUN) ?? []).sort((a, b) => b.length - a.length);
  const pattern = new RegExp(clue.replace(/[.-]/g, '\\$&'), 'gi');
  const isPlain = clue === needle && !mask;

  return ({ page, bytes, ranges }) => {
    const raw = bytes.toString('latin1');
    const found: number[] = [];
    let index = 0;
    for (pattern.lastIndex = 0; index * 2 < ranges.length && pattern.test(raw);) {
      const hit = pattern.lastIndex - clue.length;
      while (ranges[index * 2 + 1] - ranges[0] <= hit) index++;
      const [start, end] = [ranges[index * 2] - ranges[0], ranges[index * 2 + 1] - ranges[0]];
      if (hit < start) pattern.lastIndex = start;
      const place = isPlain && !page?.keyed ? placeOf(raw, hit, pattern.lastIndex, end) : 'unsure';
      if (hit < start || place === 'key') continue;
      const item = page?.keyed ? withKeyField(bytes.subarray(start, end)) : bytes.subarray(start, end);
      if (place === 'value' || holds(JsonNode.of(mask?.(item) ?? item), needle)) found.push(index);
      pattern.lastIndex = end;
      index++;
    }
    return found;
  };
}

/** Where the text from `from` to `to` stands in an item that ends at `end`, as far as its neighbours tell. */
function placeOf(raw: string, from: number, to: number, end: number): 'key' | 'value' | 'unsure' {
  for (let at = Math.max(0, from - 5); at < from; at++) if (raw[at] === '\\') return 'unsure';
  const quote = raw.indexOf('"', to);
  if (quote < 0 || quote >= end) return 'value';
  if (raw[quote - 1] === '\\') return 'unsure';
  let after = quote + 1;
  while (raw.charCodeAt(after) <= 0x20) after++;
  if (raw[after] !== ':') return 'value';
  // After a number, that quote may have opened a string which begins with a colon.
  return raw.lastIndexOf(',', quote) >= to ? 'unsure' : 'key';
}

function holds(node: JsonNode, needle: string): boolean {
  if (!node.isContainer) return node.text.toLowerCase().includes(needle);
  for (const element of node.elements()) if (holds(element, needle)) return true;
  for (const [, value] of node.members()) if (holds(value, needle)) return true;
  return false;
}
