import { PagewalkError } from '../base/errors';
import { yieldToEventLoop } from '../base/event-loop';
import { defaultLimits } from '../base/limits';
import { raising } from '../base/remedy';
import { grouped } from '../base/wording';
import {
  BACKSLASH,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  NEWLINE,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
  isSpace,
  skipSpace,
} from './bytes';
import { JsonNode } from './node';

export interface ScanOptions {
  maxDepth?: number;
  /** `allow` takes one value a line as an array; `always` does so even for a single line. */
  lines?: 'allow' | 'always';
}

const SLICE_BYTES = 1 << 20;
/** Smaller or deeper containers are quicker to cross again than to index. */
const INDEXED_BYTES = 256;
const INDEXED_DEPTH = 6;

/** Checks `bytes` against the JSON grammar, in slices, and gives its root. */
export async function scanJson(
  bytes: Buffer,
  options: ScanOptions = {},
  signal?: AbortSignal,
): Promise<JsonNode> {
  const scanner = new Scanner(bytes, options);
  while (!scanner.advance(SLICE_BYTES)) await yieldToEventLoop(signal);
  return scanner.root();
}

/** The root of a short text, or undefined when it is not JSON. */
export function tryJson(text: string | undefined): JsonNode | undefined {
  // Most of what is asked about is plainly no JSON, and an error is slow to make.
  if (!text || !/^\s*[[{"\dtfn-]/.test(text)) return undefined;
  try {
    const scanner = new Scanner(Buffer.from(text ?? ''), {});
    scanner.advance(Infinity);
    return scanner.root();
  } catch (error) {
    if (error instanceof PagewalkError) return undefined;
    throw error;
  }
}

/** Keeps its own stack, so that it can pause between any two values and no nesting can overflow the call stack. */
class Scanner {
  private readonly ends = new Map<number, number>();
  private readonly open: number[] = [];
  private readonly first: number;
  private at: number;
  private lastEnd = 0;
  private values = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly options: ScanOptions,
  ) {
    this.first = this.at = skipSpace(bytes, 0);
  }

  root(): JsonNode {
    return this.values > 1 || this.options.lines === 'always'
      ? JsonNode.ofLines(this.bytes, this.ends)
      : new JsonNode(this.bytes, this.first, this.lastEnd, this.ends);
  }

  /** Reads about `budget` bytes, and says whether the end was reached. Each turn starts where a value must stand. */
  advance(budget: number): boolean {
    const { bytes, open } = this;
    const maxDepth = this.options.maxDepth ?? defaultLimits.maxJsonDepth;
    const pause = this.at + budget;
    let at = this.at;
    if (at === bytes.length && this.values === 0 && open.length === 0 && this.options.lines === 'always')
      return true;

    while (at < pause) {
      const byte = bytes[at];
      if (byte === QUOTE) at = scanString(bytes, at);
      else if (byte !== OPEN_OBJECT && byte !== OPEN_ARRAY) at = scanScalar(bytes, at);
      else {
        if (open.length >= maxDepth) throw tooDeep(maxDepth);
        const inner = skipSpace(bytes, at + 1);
        if (bytes[inner] !== closerOf(byte)) {
          open.push(at);
          at = byte === OPEN_OBJECT ? scanKey(bytes, inner) : inner;
          continue;
        }
        at = inner + 1;
      }
      at = this.closeContainers(at);
      if (open.length > 0) continue;
      if (at === bytes.length) return true;
    }
    this.at = at;
    return false;
  }

  /** Goes from the end of a value to the start of the next one. */
  private closeContainers(from: number): number {
    const { bytes, open } = this;
    let at = from;
    while (open.length > 0) {
      const start = open[open.length - 1];
      if (isSpace(bytes[at])) at = skipSpace(bytes, at);
      if (bytes[at] === COMMA) {
        at = skipSpace(bytes, at + 1);
        return bytes[start] === OPEN_OBJECT ? scanKey(bytes, at) : at;
      }
      if (bytes[at] !== closerOf(bytes[start])) throw syntaxError(bytes, at);
      at++;
      open.pop();
      if (at - start > INDEXED_BYTES && open.length <= INDEXED_DEPTH) this.ends.set(start, at);
    }
    this.values++;
    this.lastEnd = at;
    const next = skipSpace(bytes, at);
    if (next < bytes.length && !(this.options.lines && bytes.subarray(at, next).includes(NEWLINE))) {
      throw syntaxError(bytes, next);
    }
    return next;
  }
}

function closerOf(opener: number): number {
  return opener === OPEN_OBJECT ? CLOSE_OBJECT : CLOSE_ARRAY;
}

function scanKey(bytes: Buffer, start: number): number {
  if (bytes[start] !== QUOTE) throw syntaxError(bytes, start);
  const colon = skipSpace(bytes, scanString(bytes, start));
  if (bytes[colon] !== COLON) throw syntaxError(bytes, colon);
  return skipSpace(bytes, colon + 1);
}

function tooDeep(maxDepth: number): PagewalkError {
  return new PagewalkError(
    'json-too-deep',
    `The JSON is nested deeper than the limit of ${grouped(maxDepth)} levels.`,
    raising('maxJsonDepth'),
  );
}

const ESCAPES = Buffer.from('"\\/bfnrt');
const LITERALS = ['true', 'false', 'null'].map((word) => Buffer.from(word));
const PLAIN = new Uint8Array(256).map((_, byte) =>
  Number(byte >= 0x20 && byte !== QUOTE && byte !== BACKSLASH),
);

/** Checks the string that opens at `start`, and gives the offset after it. */
function scanString(bytes: Buffer, start: number): number {
  const { length } = bytes;
  let at = start + 1;
  for (;;) {
    while (at < length && PLAIN[bytes[at]] === 1) at++;
    if (bytes[at] === QUOTE) return at + 1;
    if (bytes[at] !== BACKSLASH) throw syntaxError(bytes, at);
    at = scanEscape(bytes, at + 1);
  }
}

function scanEscape(bytes: Buffer, start: number): number {
  if (bytes[start] !== 0x75) {
    if (!ESCAPES.some((byte) => byte === bytes[start])) throw syntaxError(bytes, start);
    return start + 1;
  }
  for (let at = start + 1; at < start + 5; at++) {
    const letter = bytes[at] | 0x20;
    if (!isDigit(bytes[at]) && (letter < 0x61 || letter > 0x66)) throw syntaxError(bytes, at);
  }
  return start + 5;
}

/** Checks the number, `true`, `false` or `null` at `start`, and gives the offset after it. */
function scanScalar(bytes: Buffer, start: number): number {
  const first = bytes[start];
  if (first === 0x2d || isDigit(first)) return scanNumber(bytes, start);
  const word = LITERALS[first === 0x74 ? 0 : first === 0x66 ? 1 : 2];
  for (let index = 0; index < word.length; index++) {
    if (bytes[start + index] !== word[index]) throw syntaxError(bytes, start + index);
  }
  return start + word.length;
}

function scanNumber(bytes: Buffer, start: number): number {
  let at = bytes[start] === 0x2d ? start + 1 : start;
  at = bytes[at] === 0x30 ? at + 1 : scanDigits(bytes, at);
  if (bytes[at] === 0x2e) at = scanDigits(bytes, at + 1);
  if (bytes[at] === 0x65 || bytes[at] === 0x45) {
    at = scanDigits(bytes, bytes[at + 1] === 0x2b || bytes[at + 1] === 0x2d ? at + 2 : at + 1);
  }
  return at;
}

function scanDigits(bytes: Buffer, start: number): number {
  let at = start;
  while (isDigit(bytes[at])) at++;
  if (at === start) throw syntaxError(bytes, at);
  return at;
}

function isDigit(byte: number): boolean {
  return byte >= 0x30 && byte <= 0x39;
}

/** JSON that ends early has its own code, because a second attempt may bring the whole of it. */
function syntaxError(bytes: Buffer, at: number): PagewalkError {
  if (at >= bytes.length) {
    return new PagewalkError('cut-short', `The JSON breaks off after ${grouped(bytes.length)} bytes.`);
  }
  let line = 1;
  let lineStart = 0;
  for (let end = bytes.indexOf(NEWLINE); end >= 0 && end < at; end = bytes.indexOf(NEWLINE, end + 1)) {
    line++;
    lineStart = end + 1;
  }
  const found = JSON.stringify([...bytes.toString('utf8', at, at + 4)][0]);
  const place = `line ${grouped(line)}, column ${grouped(at - lineStart + 1)}`;
  return new PagewalkError('not-json', `The JSON is not valid: unexpected ${found} at ${place}.`);
}
