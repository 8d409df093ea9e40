import { asUtf8 } from '../../base/charset';
import { PagewalkError } from '../../base/errors';
import { headerValue } from '../../base/headers';
import type { ResponseHead } from '../../http/client';
import { OPEN_ARRAY, OPEN_OBJECT, skipSpace } from '../../json/bytes';
import type { JsonNode } from '../../json/node';
import { scanJson } from '../../json/scanner';
import type { BodyFormat } from '../page';

export interface Body {
  /** As UTF-8. */
  bytes: Buffer;
  format: BodyFormat;
  root?: JsonNode;
  /** Why a body that should be JSON cannot be read. */
  error?: PagewalkError;
}

export const NO_BODY: Body = { bytes: Buffer.alloc(0), format: 'empty' };

export function mediaTypeOf(head: ResponseHead | undefined): string {
  return (headerValue(head?.headers ?? [], 'content-type') ?? '').split(';')[0].trim().toLowerCase();
}

/** Goes by the bytes first, since JSON is often served as text/plain or text/html. `expected` is the earlier pages' format. */
export async function parseBody(
  received: Buffer,
  head: ResponseHead,
  expected: BodyFormat | undefined,
  maxDepth: number,
  signal: AbortSignal,
): Promise<Body> {
  const type = mediaTypeOf(head);
  const charset = /charset\s*=\s*["']?([^\s;"']+)/i.exec(
    headerValue(head.headers, 'content-type') ?? '',
  )?.[1];
  let bytes = received;
  try {
    bytes = asUtf8(received, charset);
    const declaredLines = /nd-?json|jsonl|json-?lines/.test(type);
    const first = bytes.at(skipSpace(bytes, 0));
    if (first === undefined && !declaredLines && expected !== 'lines') return { bytes, format: 'empty' };
    const opensAsJson = first === undefined || first === OPEN_ARRAY || first === OPEN_OBJECT;
    if (!opensAsJson && (!type.includes('json') || first === 0x3c)) return { bytes, format: 'other' };

    const lines = declaredLines || (expected === 'lines' && first !== OPEN_ARRAY) ? 'always' : 'allow';
    const root = await scanJson(bytes, { maxDepth, lines }, signal);
    return { bytes, format: root.isLines ? 'lines' : 'json', root };
  } catch (error) {
    if (!(error instanceof PagewalkError)) throw error;
    const neverJson =
      expected === 'other' || (!expected && error.code === 'not-json' && isBracketedText(bytes, type));
    return { bytes, format: 'other', error: neverJson ? undefined : error };
  }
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
