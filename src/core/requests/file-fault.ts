import { PagewalkError } from '../base/errors';

/** `line` counts from 1. */
export function fileFault(fileName: string, line: number, message: string): PagewalkError {
  return new PagewalkError('bad-file', `${fileName}, line ${line}: ${message}`);
}

/** Runs a check that knows nothing of files, and says where in the file it failed. */
export function atLine<Result>(fileName: string, line: number, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    throw error instanceof PagewalkError ? fileFault(fileName, line, error.message) : error;
  }
}

/** The lines of a file, whatever ends them, without a byte-order mark. */
export function linesOf(text: string): string[] {
  return text.replace(/^\ufeff/, '').split(/\r\n?|\n/);
}
