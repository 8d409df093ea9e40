import { MASK } from '../base/secret-names';
import { COLON, skipSpace, valueEnd } from '../json/bytes';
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
    known.set(request, sensitive && maskFor(sensitive));
  }
  return known.get(request);
}

function sensitiveIn(request: PresetTarget): Sensitive | undefined {
  return presetOf(request)?.sensitive ?? (request.each && sensitiveIn(request.each));
}

/** A letter of a key may be written as an escape. */
const ESCAPED_LETTER = /\\u00[4-7]/;

function maskFor({ keys, holding = {} }: Sensitive): Mask {
  const named = new RegExp(`"(?:${[...keys, ...Object.keys(holding)].join('|')})"(?=\\s*:)`, 'gi');
  const anyString = /"[^"\\]*(?:\\.[^"\\]*)*"/g;
  return (json) => {
    const text = json.toString('latin1');
    const pattern = text.includes('\\u') && ESCAPED_LETTER.test(text) ? anyString : named;
    const parts: Buffer[] = [];
    let copied = 0;
    pattern.lastIndex = 0;
    for (let found = pattern.exec(text); found; found = pattern.exec(text)) {
      const colon = skipSpace(json, pattern.lastIndex);
      const key =
        json[colon] === COLON ? new JsonNode(json, found.index, pattern.lastIndex).text.toLowerCase() : '';
      if (!keys.includes(key) && !Object.hasOwn(holding, key)) continue;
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
        copied = pattern.lastIndex = value.end;
      }
    }
    return parts.length === 0 ? json : Buffer.concat([...parts, json.subarray(copied)]);
  };
}
