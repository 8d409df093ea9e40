import type { PageRequest } from '../../base/page-request';
import { type Parameter, parametersOf, withMissingParameters, withParameter } from '../../base/query';
import { isSecretName } from '../../base/secret-names';
import { addressOf, isHttp } from '../../base/url';
import type { Origins } from '../../http/origins';

/** The secret parameters of `first` that `url` lacks. */
export function missingSecrets(first: PageRequest, url: string): string[] {
  const present = parametersOf(url).map(({ name }) => name);
  return parametersOf(first.url).flatMap(({ name }) =>
    isSecretName(name) && !present.includes(name) ? name : [],
  );
}

export interface Routing {
  first: PageRequest;
  origins: Origins;
  /** Parameters of the first URL to put back where a link lacks them. */
  carry: readonly string[];
  /** Secret parameters that the user has changed since, and whose old values the links still hold. */
  renewed: readonly Parameter[];
}

/** A link's request as it is sent. The link stays as it came, except for what the user has asked for. */
export function routed(linked: PageRequest, { first, origins, carry, renewed }: Routing): PageRequest {
  const request = origins.route(linked);
  if (!isHttp(request.url)) return request;
  let url = addressOf(request.url);
  const trusted = origins.trusts(url);
  for (const { name, raw } of trusted ? renewed : []) {
    if (parametersOf(url).some((parameter) => parameter.name === name))
      url = withParameter(url, name, raw.slice(raw.indexOf('=') + 1));
  }
  const carried =
    carry.length === 0
      ? []
      : parametersOf(first.url).filter(
          ({ name }) => carry.includes(name) && (trusted || !isSecretName(name)),
        );
  return { ...request, url: carried.length === 0 ? url : withMissingParameters(url, carried) };
}

/** Whether two first requests ask for the same thing, whatever their credentials. */
export function sameQuestion(a: PageRequest, b: PageRequest): boolean {
  const question = ({ method, url, body }: PageRequest): string =>
    JSON.stringify([
      method,
      url.split('?')[0],
      parametersOf(url).flatMap(({ name, raw }) => (isSecretName(name) ? [] : raw)),
      body,
    ]);
  return question(a) === question(b);
}
