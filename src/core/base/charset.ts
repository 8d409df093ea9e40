import { isUtf8 } from 'node:buffer';
import { PagewalkError } from './errors';

const UTF8_MARK = Buffer.from([0xef, 0xbb, 0xbf]);

/** `bytes` as UTF-8 with no byte-order mark. What the bytes themselves show wins over the declared charset. */
export function asUtf8(bytes: Buffer, declared = 'utf-8'): Buffer {
  if (bytes.subarray(0, 3).equals(UTF8_MARK)) return bytes.subarray(3);
  const charset = utf16Order(bytes) ?? declared.toLowerCase();
  if (/^(utf-?8|(us-)?ascii|binary)$/.test(charset) || bytes.length === 0) return bytes;
  // No JSON in UTF-16 is without a zero byte.
  if (charset.startsWith('utf-16') && !bytes.includes(0) && isUtf8(bytes)) return bytes;
  try {
    const decoder = new TextDecoder(charset);
    // Without `stream`, some versions of Node read windows-1252 as Latin-1 and lose the euro sign.
    return Buffer.from(decoder.decode(bytes, { stream: true }) + decoder.decode());
  } catch {
    if (bytes.every((byte) => byte < 0x80)) return bytes;
    throw new PagewalkError(
      'unknown-charset',
      `The body is declared as "${declared}", which is not a known charset.`,
    );
  }
}

/** By the mark, or by the zero bytes beside the ASCII characters with which JSON, YAML and HTTP files open. */
function utf16Order(bytes: Buffer): string | undefined {
  const start = bytes.toString('latin1', 0, 4);
  if (/^(\xff\xfe|([\t\n\r -~]\0)+$)/.test(start)) return 'utf-16le';
  if (/^(\xfe\xff|(\0[\t\n\r -~])+$)/.test(start)) return 'utf-16be';
  return undefined;
}
