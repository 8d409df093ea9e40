import { JsonNode } from '../json/node';

/** Characters that no server writes as an escape, so that they can be looked for in the bytes. */
const PLAIN = /^[\w .@-]+$/;

/** A test for items with a value that holds `text`, in any letter case. Keys do not count. */
export function matcherFor(text: string): (item: Buffer) => boolean {
  const needle = text.toLowerCase();
  const inValues = (item: Buffer): boolean => holds(JsonNode.of(item), needle);
  const [clue] = (needle.match(/[\w.@-]+(?: [\w.@-]+)*/g) ?? []).sort((a, b) => b.length - a.length);
  if (!clue) return inValues;

  const pattern = new RegExp(clue.replace(/[.-]/g, '\\$&'), 'gi');
  const decisive = PLAIN.test(needle) && clue === needle;
  return (item) => {
    const raw = item.toString('latin1');
    for (pattern.lastIndex = 0; pattern.test(raw);) {
      if (!decisive || raw.includes('\\')) return inValues(item);
      const quote = raw.indexOf('"', pattern.lastIndex);
      if (!endsKey(raw, quote)) return true;
      // After a number, that quote may have opened a key which begins with a colon.
      if (raw.lastIndexOf(',', quote) >= pattern.lastIndex) return inValues(item);
    }
    return false;
  };
}

function endsKey(raw: string, quote: number): boolean {
  let after = quote + 1;
  while (raw.charCodeAt(after) <= 0x20) after++;
  return quote >= 0 && raw[after] === ':';
}

function holds(node: JsonNode, needle: string): boolean {
  if (!node.isContainer) return node.text.toLowerCase().includes(needle);
  for (const element of node.elements()) if (holds(element, needle)) return true;
  for (const [, value] of node.members()) if (holds(value, needle)) return true;
  return false;
}
