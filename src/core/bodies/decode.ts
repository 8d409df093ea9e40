import { asUtf8 } from '../base/charset';
import { PagewalkError } from '../base/errors';
import { type Header, headerValue } from '../base/headers';
import { firstByte } from '../json/bytes';
import type { JsonNode } from '../json/node';
import { scanJson } from '../json/scanner';
import { jsonDecoder, jsonLinesDecoder } from './json';

export const BODY_FORMATS = ['json', 'lines', 'other', 'empty'] as const;
export type BodyFormat = (typeof BODY_FORMATS)[number];

/** A response's body, decoded. */
export interface Body {
  /** As UTF-8. */
  bytes: Buffer;
  format: BodyFormat;
  /** Absent when the body has no items to give. */
  root?: JsonNode;
  /** Why a body that should have items cannot be read. */
  error?: PagewalkError;
}

export interface DecodeContext {
  mediaType: string;
  /** The format of the walk's earlier pages. */
  expected?: BodyFormat;
  maxDepth: number;
  signal?: AbortSignal;
}

/** Turns bodies of one format into JSON. */
export interface Decoder {
  accepts(bytes: Buffer, context: DecodeContext): boolean;
  decode(bytes: Buffer, context: DecodeContext): Promise<Body>;
}

export const NO_BODY: Body = { bytes: Buffer.alloc(0), format: 'empty' };

/** The first that accepts a body reads it. */
const decoders: readonly Decoder[] = [jsonLinesDecoder, jsonDecoder];

export async function decodeBody(
  received: Buffer,
  headers: readonly Header[],
  options: Omit<DecodeContext, 'mediaType'>,
): Promise<Body> {
  const context = { ...options, mediaType: mediaTypeOf(headers) };
  const charset = /charset\s*=\s*["']?([^\s;"']+)/i.exec(headerValue(headers, 'content-type') ?? '')?.[1];
  let bytes = received;
  try {
    bytes = asUtf8(received, charset);
    const decoder = decoders.find((each) => each.accepts(bytes, context));
    if (decoder) return await decoder.decode(bytes, context);
    return { bytes, format: firstByte(bytes) === undefined ? 'empty' : 'other' };
  } catch (error) {
    if (!(error instanceof PagewalkError)) throw error;
    const { expected, mediaType } = context;
    const neverJson =
      expected === 'other' || (!expected && error.code === 'not-json' && isBracketedText(bytes, mediaType));
    return { bytes, format: 'other', error: neverJson ? undefined : error };
  }
}

export function mediaTypeOf(headers: readonly Header[] = []): string {
  return (headerValue(headers, 'content-type') ?? '').split(';')[0].trim().toLowerCase();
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
    /<title[^>]*>([^<]+)</i.exec(start)?.[1] ?? (/[<\ufffd]/.test(start) || bytes.length > 500 ? '' : start);
  return text.replace(/\s+/g, ' ').trim() || undefined;
}
