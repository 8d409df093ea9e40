import { isDeepStrictEqual } from 'node:util';
import { parseDocument, stringify } from 'yaml';
import type { WalkRequest } from '../request';
import { FILE_VERSION } from './definition';
import { keysOf } from './keys';

/** The text of a request file. It holds what `request` holds, so pass that through `withoutSecrets` first. */
export function writeRequestFile(request: WalkRequest, syntax: 'yaml' | 'json'): string {
  const file = { version: FILE_VERSION, ...keysOf(request) };
  return syntax === 'json' ? `${JSON.stringify(file, null, 2)}\n` : yamlOf(file);
}

function yamlOf(file: object): string {
  const text = stringify(file, { lineWidth: 0 });
  const read = parseDocument(text);
  if (read.errors.length === 0 && isDeepStrictEqual(read.toJS(), file)) return text;
  // YAML's block and plain styles lose some runs of white space.
  return stringify(file, {
    defaultStringType: 'QUOTE_DOUBLE',
    defaultKeyType: 'PLAIN',
    doubleQuotedAsJSON: true,
  });
}
