import { createHash } from 'node:crypto';
import { yieldToEventLoop } from '../../base/event-loop';
import type { JsonNode } from '../../json/node';
import { type Path, itemsAt } from '../../json/path';
import { idOf } from '../../shape/find-id';
import { hashInto } from '../id-index';

export interface Located {
  ranges: Uint32Array;
  /** Two numbers an item: the hash of its id, or zeros when it has none. */
  ids: Uint32Array;
  lastItem?: JsonNode;
  /** '' when there are no items. */
  fingerprint: string;
}

const HASH_SLICE = 4 << 20;

/** Finds each item's range and id in one pass. */
export async function locateItems(
  root: JsonNode | undefined,
  items: Path | undefined,
  id: Path | undefined,
): Promise<Located> {
  let ranges: Uint32Array = new Uint32Array(256);
  let ids: Uint32Array = new Uint32Array(256);
  let length = 0;
  let lastItem: JsonNode | undefined;
  for (const item of root && items ? itemsAt(root, items) : []) {
    if (length === ranges.length) [ranges, ids] = [doubled(ranges), doubled(ids)];
    ranges[length] = item.start;
    ranges[length + 1] = item.end;
    const text = id && idOf(item, id);
    if (text !== undefined) hashInto(text, ids, length);
    length += 2;
    lastItem = item;
    if (length % 2048 === 0) await yieldToEventLoop();
  }
  ranges = ranges.slice(0, length);
  ids = ids.subarray(0, length);
  const fingerprint =
    root && length > 0
      ? (byIds(ids) ?? (await byBytes(root.source.subarray(ranges[0], ranges[length - 1]))))
      : '';
  return { ranges, ids, lastItem, fingerprint };
}

/** By ids where every item has one, so that a time stamp or a shuffle does not hide a repeated page. */
function byIds(ids: Uint32Array): string | undefined {
  let low = 0;
  let high = 0;
  for (let at = 0; at < ids.length; at += 2) {
    if (ids[at] === 0) return undefined;
    low += ids[at];
    high += ids[at + 1];
  }
  return `${ids.length} ${low} ${high}`;
}

async function byBytes(bytes: Buffer): Promise<string> {
  const hash = createHash('sha1');
  for (let from = 0; from < bytes.length; from += HASH_SLICE) {
    if (from > 0) await yieldToEventLoop();
    hash.update(bytes.subarray(from, from + HASH_SLICE));
  }
  return hash.digest('base64');
}

function doubled(numbers: Uint32Array): Uint32Array {
  const larger = new Uint32Array(numbers.length * 2);
  larger.set(numbers);
  return larger;
}
