import { existsSync, realpathSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { PagewalkError } from '../../base/errors';
import { readBytes, readTextFile } from '../../base/text-file';

export type ReadBodyFile = (path: string, encoding?: string) => string;

export class FileOutsideWorkspace extends PagewalkError {
  constructor(readonly file: string) {
    super('bad-file', `The body comes from ${file}, which is outside the workspace, so nothing was sent.`);
  }
}

/** Reads the `< file` bodies of a .http file in `folder`. `allowed` holds folders and files. */
export function bodyFileReader(folder: string, root: string, allowed: readonly string[]): ReadBodyFile {
  return (path, encoding) => {
    // REST Client also takes a path from the workspace's root.
    const places = [folder, root].map((base) => resolve(base, path.replaceAll('\\', '/')));
    const found = places.find((place) => existsSync(place));
    if (!found) throw new PagewalkError('bad-file', `${path} cannot be read: there is no such file.`);
    // A link inside the workspace can lead out of it.
    const file = realpathSync(found);
    if (!allowed.some((place) => existsSync(place) && holds(realpathSync(place), file)))
      throw new FileOutsideWorkspace(file);
    if (!encoding || /^utf/i.test(encoding)) return readTextFile(file);
    if (/^(latin1|ascii|binary)$/i.test(encoding)) return readBytes(file).toString('latin1');
    throw new PagewalkError(
      'bad-file',
      `The encoding ${encoding} is not known. Use utf8, utf16le or latin1.`,
    );
  };
}

function holds(place: string, file: string): boolean {
  const path = relative(place, file);
  return path.split(sep)[0] !== '..' && !isAbsolute(path);
}
