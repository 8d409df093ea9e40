import { MASK } from '../base/secret-names';
import { COLON, QUOTE, skipSpace, stringEnd, valueEnd } from '../json/bytes';
import { JsonNode } from '../json/node';
import type { PresetTarget, Sensitive } from './preset';
import { presetOf } from './presets';

/** Takes JSON, or the beginning of it, and leaves every byte outside a sensitive value as it was. */
export type Mask = (json: Buffer) => Buffer;

const MASKED = Buffer.from(`"${MASK}"`);
const known = new WeakMap<PresetTarget, Mask | undefined>();

/** The mask that applies to what `request` fetches, unless the user has revealed it. */
export function maskOf(request: PresetTarget): Mask | undefined {
  if (!known.has(request)) {
    const sensitive = request.reveal ? undefined : sensitiveIn(request);
    known.set(request, sensitive && ((json) => masked(json, sensitive)));
  }
  return known.get(request);
}

function sensitiveIn(request: PresetTarget): Sensitive | undefined {
  return presetOf(request)?.sensitive ?? (request.each && sensitiveIn(request.each));
}

function masked(json: Buffer, { keys, holding = {} }: Sensitive): Buffer {
  const parts: Buffer[] = [];
  let copied = 0;
  for (let start = json.indexOf(QUOTE); start >= 0;) {
    let end = stringEnd(json, start);
    const colon = skipSpace(json, end);
    const key = json[colon] === COLON ? new JsonNode(json, start, end).text.toLowerCase() : '';
    if (keys.includes(key) || Object.hasOwn(holding, key)) {
      const from = skipSpace(json, colon + 1);
      const value = new JsonNode(json, from, valueEnd(json, from));
      const isCut = value.end > json.length;
      if (
        isCut ||
        (!value.isEmpty &&
          value.type !== 'boolean' &&
          (keys.includes(key) || value.text.includes(holding[key])))
      ) {
        parts.push(json.subarray(copied, from), MASKED);
        copied = end = value.end;
      }
    }
    start = json.indexOf(QUOTE, end);
  }
  return parts.length === 0 ? json : Buffer.concat([...parts, json.subarray(copied)]);
}
