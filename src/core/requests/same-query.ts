import { parametersOf, splitAtQuery } from '../base/query';
import { isCredentialHeader, isCredentialParameter } from '../base/secret-names';
import { prepare } from './prepare';
import { type Each, type WalkRequest, levelsOf } from './request';

/** Whether two requests differ in nothing that the server could answer with other items, credentials aside. */
export function sameQuery(a: WalkRequest, b: WalkRequest): boolean {
  return queryOf(a) === queryOf(b);
}

export function queryOf(request: WalkRequest): string {
  const { first, typedHeaders } = prepare(request);
  return JSON.stringify([
    { ...first, url: splitAtQuery(first.url).before },
    parametersOf(first.url).flatMap(({ name, raw }) => (isCredentialParameter(name) ? [] : raw)),
    typedHeaders
      .flatMap(({ name, value }) => (isCredentialHeader(name) ? [] : `${name.toLowerCase()}: ${value}`))
      .sort(),
    ...(request.pageSize ? [request.pageSize] : []),
  ]);
}

/** The same for the requests under each item. */
export function eachQueryOf(each: Each | undefined): string {
  const levels = levelsOf({ each }).map(
    ({ url, method, body, headers, pagination, items, id, total, include, as, skip }) => [
      url,
      method,
      body,
      headers.filter(({ name }) => !isCredentialHeader(name)),
      pagination,
      items,
      id,
      total,
      include,
      as,
      skip,
    ],
  );
  return JSON.stringify(levels);
}
