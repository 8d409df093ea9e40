import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { asUtf8 } from './charset';
import { PagewalkError, codeOf, messageOf } from './errors';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

export function readFault(error: unknown, file: string): PagewalkError {
  return new PagewalkError(
    'bad-file',
    `${file} cannot be read: ${CAUSES[codeOf(error)] ?? messageOf(error)}.`,
  );
}

export function readBytes(file: string): Buffer {
  try {
    return readFileSync(file === '-' ? 0 : file);
  } catch (error) {
    throw readFault(error, file);
  }
}

/** The one place where a user's text file is decoded: UTF-8 or UTF-16, with or without a mark. `-` is stdin. */
export function readTextFile(file: string): string {
  const bytes = asUtf8(readBytes(file));
  const text = bytes.toString();
  if (isUtf8(bytes)) return text;
  // A code page cannot be told from its bytes, and a wrong guess would send a wrong value.
  const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length;
  throw new PagewalkError(
    'bad-file',
    `${file}, line ${line}: the text is not UTF-8 or UTF-16. Save the file as UTF-8.`,
  );
}
