import { promisify } from 'node:util';
import zlib from 'node:zlib';
import { PagewalkError, codeOf } from '../base/errors';
import { type Limits, howToRaise } from '../base/limits';

type Inflate = (bytes: Buffer, options: zlib.ZlibOptions) => Promise<Buffer>;

export const ACCEPTED_ENCODINGS = 'gzip, deflate, br';

export function maxBodyBytes(limits: Limits): number {
  return Math.floor(limits.maxBodyMegabytes * 1024 * 1024);
}

export function bodyTooLarge(limits: Limits): PagewalkError {
  return new PagewalkError(
    'body-too-large',
    `The body is larger than the limit of ${limits.maxBodyMegabytes} MB. Ask for smaller pages. ${howToRaise('maxBodyMegabytes')}`,
  );
}

/** Undoes a Content-Encoding, and stops as soon as the output passes the body limit. */
export async function decompress(body: Buffer, contentEncoding: string, limits: Limits): Promise<Buffer> {
  const codings = contentEncoding.toLowerCase().match(/[^\s,]+/g) ?? (isGzip(body) ? ['gzip'] : []);
  let bytes = body;
  for (const coding of codings.reverse()) {
    const inflate = bytes.length > 0 && inflaterFor(coding, bytes);
    if (!inflate) continue;
    try {
      bytes = await inflate(bytes, { maxOutputLength: maxBodyBytes(limits), chunkSize: 128 * 1024 });
    } catch (error) {
      if (codeOf(error) === 'ERR_BUFFER_TOO_LARGE') throw bodyTooLarge(limits);
      if (codeOf(error) === 'Z_BUF_ERROR')
        throw new PagewalkError('cut-short', `The ${coding} body breaks off early.`);
      throw new PagewalkError(
        'bad-encoding',
        `The body is labelled as ${coding}, but cannot be unpacked as that.`,
      );
    }
  }
  return bytes;
}

function inflaterFor(coding: string, bytes: Buffer): Inflate | undefined {
  // Some gateways unpack a body and leave its label on.
  if (coding === 'gzip' || coding === 'x-gzip') return isGzip(bytes) ? promisify(zlib.gunzip) : undefined;
  // `deflate` should come in a zlib wrapper, and often does not.
  if (coding === 'deflate') return promisify(hasZlibWrapper(bytes) ? zlib.inflate : zlib.inflateRaw);
  if (coding === 'br') return promisify(zlib.brotliDecompress);
  if (/^(identity|none|utf-?8)$/.test(coding)) return undefined;
  throw new PagewalkError(
    'bad-encoding',
    `The body is encoded as "${coding}". Pagewalk reads ${ACCEPTED_ENCODINGS}.`,
  );
}

function isGzip(bytes: Buffer): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

function hasZlibWrapper([first, second]: Buffer): boolean {
  return (first & 0x0f) === 8 && (first * 256 + second) % 31 === 0;
}
