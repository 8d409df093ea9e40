import { anySpellingOf } from './secret-spellings';

/** Where a secret stands in a text. */
export type Span = [start: number, end: number];

/** So many values are searched for by one regular expression, which is the fastest way while it is small. */
const FEW = 16;
const ANCHOR = 5;
/** Of the values that have no anchor, the oldest go beyond this many, where the set allows it. */
const MAX_UNANCHORED = 64;

interface Indexed {
  value: string;
  /** Its longest run of letters and digits, which no encoder changes, and where the anchor stands in that. */
  run: string;
  offset: number;
}

/** Secrets, found in a text in any spelling. Adding one and searching cost the same however many there are. */
export class SecretSet {
  private readonly all = new Set<string>();
  private readonly first: string[] = [];
  private readonly unanchored: Omit<Indexed, 'offset'>[] = [];
  private readonly byAnchor = new Map<number, Indexed[]>();
  private pattern?: RegExp;

  constructor(private readonly mayForget = false) {}

  get values(): string[] {
    return [...this.all];
  }

  get size(): number {
    return this.all.size;
  }

  add(value: string): void {
    if (this.all.has(value)) return;
    this.all.add(value);
    const run = (value.match(/[a-z\d]+/gi) ?? []).reduce(
      (longest, other) => (other.length > longest.length ? other : longest),
      '',
    );
    if (this.first.length < FEW) {
      this.first.push(value);
      this.pattern = undefined;
    } else if (run.length >= ANCHOR) this.index(value, run);
    else this.unanchored.push({ value, run });
    if (this.mayForget && this.unanchored.length > MAX_UNANCHORED)
      this.all.delete(this.unanchored.splice(0, 1)[0].value);
  }

  /** In no order, and perhaps overlapping. */
  find(text: string): Span[] {
    this.pattern ??= anySpellingOf([...this.first]);
    return [this.pattern, anySpellingOf(this.indexedIn(text))].flatMap((pattern) =>
      pattern
        ? [...text.matchAll(pattern)].map(({ 0: found, index }): Span => [index, index + found.length])
        : [],
    );
  }

  /** Values often share a prefix, so the anchor is the part that the fewest others have. */
  private index(value: string, run: string): void {
    let best = { anchor: 0, offset: 0, others: Infinity };
    forEachAnchor(run, (anchor, offset) => {
      const others = this.byAnchor.get(anchor)?.length ?? 0;
      if (others < best.others) best = { anchor, offset, others };
    });
    const entries = this.byAnchor.get(best.anchor) ?? [];
    entries.push({ value, run, offset: best.offset });
    this.byAnchor.set(best.anchor, entries);
  }

  /** The later values whose run stands in `text`. */
  private indexedIn(text: string): string[] {
    const found = new Set(this.unanchored.flatMap(({ value, run }) => (text.includes(run) ? value : [])));
    if (this.byAnchor.size > 0)
      forEachAnchor(text, (anchor, at) => {
        const entries = this.byAnchor.get(anchor);
        if (entries)
          for (const { value, run, offset } of entries)
            if (text.startsWith(run, at - offset)) found.add(value);
      });
    return [...found];
  }
}

/** Whether a set can hold any number of values like this one at no cost. */
export function isIndexable(value: string): boolean {
  return new RegExp(`[a-z\\d]{${ANCHOR}}`, 'i').test(value);
}

/** Visits each stretch of `ANCHOR` letters and digits as a number, with six bits for a character. */
function forEachAnchor(text: string, visit: (anchor: number, at: number) => void): void {
  for (let at = 0, length = 0, anchor = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const isPlain = (code >= 48 && code <= 57) || ((code | 32) >= 97 && (code | 32) <= 122);
    length = isPlain ? length + 1 : 0;
    anchor = ((anchor << 6) | (code & 63)) & 0x3fffffff;
    if (length >= ANCHOR) visit(anchor, at - ANCHOR + 1);
  }
}

/** `text` with each span passed through `replace`. Spans that touch count as one. */
export function replaceSpans(
  text: string,
  spans: Span[],
  replace: (found: string, start: number) => string,
): string {
  const joined: Span[] = [];
  for (const [start, end] of spans.sort((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else joined.push([start, end]);
  }
  let [result, copied] = ['', 0];
  for (const [start, end] of joined) {
    result += text.slice(copied, start) + replace(text.slice(start, end), start);
    copied = end;
  }
  return result + text.slice(copied);
}
