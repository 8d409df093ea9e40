import type { PageRequest } from '../base/page-request';
import { parametersOf, parseParameters } from '../base/query';
import { fieldsOf } from '../json/fields';
import { formatPath } from '../json/path';
import { tryJson } from '../json/scanner';
import type { Place } from './options';

/** A value that a request carries, and how a strategy would name its place. */
export interface SentValue {
  in: Place;
  param: string;
  /** The innermost name: `size` for `page[size]` and for `paging.size`. */
  key: string;
  value: string;
}

export function sentValues({ url, headers, body }: PageRequest): SentValue[] {
  const json = tryJson(body);
  const plain =
    (place: Place) =>
    ({ name, value }: { name: string; value: string }): SentValue => ({
      in: place,
      param: name,
      key: /([^[\].]+)\]?$/.exec(name)?.[1] ?? name,
      value,
    });
  const isGraphql = json?.get('query')?.type === 'string' && json.get('variables') !== undefined;
  const fields = fieldsOf(json)
    .filter(({ node }) => node.type !== 'object')
    .map(({ path, key, node }): SentValue => {
      const variable = isGraphql && path[0] === 'variables' && path.length > 1;
      return {
        in: variable ? 'variable' : 'body',
        param: formatPath(variable ? path.slice(1) : path),
        key,
        value: node.text,
      };
    });
  return [
    ...parametersOf(url).map(plain('query')),
    ...headers.map(plain('header')),
    ...(json ? fields : parseParameters(body ?? '').map(plain('body'))),
  ];
}
