import { isUtf8 } from 'node:buffer';
import { asUtf8 } from '../base/charset';
import { PagewalkError } from '../base/errors';
import { type Header, headerValue } from '../base/headers';
import { OPEN_ARRAY, OPEN_OBJECT, firstByte } from '../json/bytes';
import type { JsonNode } from '../json/node';
import { scanJson } from '../json/scanner';
import { csvDecoder } from './csv';
import { eventStreamDecoder } from './event-stream';
import { jsonDecoder, jsonLinesDecoder } from './json';
import { declaredEncoding, xmlDecoder } from './xml';

export const BODY_FORMATS = ['json', 'lines', 'other', 'empty'] as const;
export type BodyFormat = (typeof BODY_FORMATS)[number];

/** What a body was before it was turned into JSON. */
export interface Original {
  format: 'xml' | 'csv' | 'events';
  /** The path of the items, where that format shows them. */
  items?: string;
  /** It holds no item, and has no way to write an empty list. */
  isEmpty?: boolean;
  /** It holds bytes that are not UTF-8, and declares no other charset. */
  isMiscoded?: boolean;
  /** The events are a list, so a later page of one event is too. */
  isList?: boolean;
  /** A CSV's header, which later pages may leave out. */
  columns?: string[];
  delimiter?: string;
}

/** A response's body, decoded. */
export interface Body {
  /** As UTF-8. */
  bytes: Buffer;
  format: BodyFormat;
  /** Absent when the body has no items to give. */
  root?: JsonNode;
  /** Why a body that should have items cannot be read. */
  error?: PagewalkError;
  original?: Original & { bytes: Buffer };
}

export interface DecodeContext {
  mediaType: string;
  /** The format of the walk's earlier pages. */
  expected?: BodyFormat;
  original?: Original;
  maxDepth: number;
  signal?: AbortSignal;
}

/** Turns bodies of one format into JSON. */
export interface Decoder {
  accepts(bytes: Buffer, context: DecodeContext): boolean;
  decode(bytes: Buffer, context: DecodeContext): Body | Promise<Body>;
}

export const NO_BODY: Body = { bytes: Buffer.alloc(0), format: 'empty' };

/** The first that accepts a body reads it. */
const decoders: readonly Decoder[] = [
  eventStreamDecoder,
  jsonLinesDecoder,
  jsonDecoder,
  xmlDecoder,
  csvDecoder,
];

export async function decodeBody(
  received: Buffer,
  headers: readonly Header[],
  options: Omit<DecodeContext, 'mediaType'>,
): Promise<Body> {
  const context = { ...options, mediaType: mediaTypeOf(headers) };
  const charset = /charset\s*=\s*["']?([^\s;"']+)/i.exec(headerValue(headers, 'content-type') ?? '')?.[1];
  let bytes = received;
  try {
    bytes = withoutGuard(asUtf8(received, charset ?? declaredEncoding(received)));
    const decoder = decoders.find((each) => each.accepts(bytes, context));
    if ((decoder === xmlDecoder || decoder === csvDecoder) && !isUtf8(bytes)) {
      // Beside good UTF-8, a bad byte is damage, and no sign of another charset.
      const isLegacy = !/[\u0080-\ufffc]/.test(bytes.toString());
      const body = await decoder.decode(isLegacy ? asUtf8(bytes, 'windows-1252') : bytes, context);
      return { ...body, original: body.original && { ...body.original, isMiscoded: true } };
    }
    if (decoder) return await decoder.decode(bytes, context);
    return { bytes, format: firstByte(bytes) === undefined ? 'empty' : 'other' };
  } catch (error) {
    if (!(error instanceof PagewalkError)) throw error;
    const { expected, mediaType } = context;
    const neverJson =
      expected === 'other' ||
      (!expected && error.code === 'bad-xml' && !mediaType.includes('xml') && !declaresXml(bytes)) ||
      (!expected && error.code === 'not-json' && isBracketedText(bytes, mediaType));
    return { bytes, format: 'other', error: neverJson ? undefined : error };
  }
}

/** For a decoder: `json` as the body that stands for `bytes`. */
export async function decodedAs(json: string, original: Original, bytes: Buffer): Promise<Body> {
  const converted = Buffer.from(json);
  return {
    bytes: converted,
    format: 'json',
    root: await rootOf(converted, 'json'),
    original: { ...original, bytes },
  };
}

/** Some servers put a line such as `)]}'` before their JSON, so that it cannot be run as a script. */
function withoutGuard(bytes: Buffer): Buffer {
  const guard =
    bytes[0] === OPEN_ARRAY || bytes[0] === OPEN_OBJECT
      ? ''
      : /^(\)\]\}'?,?|while ?\(1\);|for ?\(;;\);)\s*(?=[[{])/.exec(bytes.toString('latin1', 0, 32))?.[0];
  return guard ? bytes.subarray(guard.length) : bytes;
}

export function mediaTypeOf(headers: readonly Header[] = []): string {
  return (headerValue(headers, 'content-type') ?? '').split(';')[0].trim().toLowerCase();
}

function declaresXml(bytes: Buffer): boolean {
  return /^\s*<(\?xml|!DOCTYPE)/.test(bytes.toString('latin1', 0, 64));
}

/** Text such as "[info] started", which neither claims to be JSON nor goes on like it. */
function isBracketedText(bytes: Buffer, type: string): boolean {
  return !type.includes('json') && !/^\s*(\{\s*"|\[\s*[[{"])/.test(bytes.toString('latin1', 0, 256));
}

/** The root of a body that was parsed before. */
export async function rootOf(bytes: Buffer, format: BodyFormat): Promise<JsonNode | undefined> {
  if (format !== 'json' && format !== 'lines') return undefined;
  return scanJson(bytes, { maxDepth: Infinity, lines: format === 'lines' ? 'always' : undefined });
}

/** The title of an HTML page, or a short plain text. */
export function gistOf({ bytes, format }: Body): string | undefined {
  if (format !== 'other') return undefined;
  const start = bytes.toString('utf8', 0, 4096);
  const text =
    /<(?:title|message)[^>]*>([^<]+)</i.exec(start)?.[1] ??
    (/[<\ufffd]/.test(start) || bytes.length > 500 ? '' : start);
  return text.replace(/\s+/g, ' ').trim() || undefined;
}
