import { PagewalkError } from '../../base/errors';
import { type Parameter, parametersOf, splitAtQuery } from '../../base/query';
import { isCredentialParameter, isSecretName, looksLikeKey } from '../../base/secret-names';
import { originOf, targetOf, tidyUrl } from '../../base/url';
import type { Redactor, SecretKind } from '../../requests/redactor';
import { type WalkRequest, levelsOf } from '../../requests/request';
import { MIN_HEADER_VALUE } from '../../requests/secret-parts';

/** `url` as an origin that is not trusted may see it, whoever has put a secret into it. Throws if that cannot be taken out. */
export function withoutUserSecrets(url: string, request: WalkRequest, redactor: Redactor): string {
  const typed = [request, ...levelsOf(request)].flatMap((level) => [
    ...parametersOf(tidyUrl(level.url)),
    ...Object.entries(level.pagination?.next?.query ?? {}).map(([name, value]) => ({ name, value })),
  ]);
  const isCredential = ({ name, value, raw }: Parameter): boolean => {
    // A typed `key` or `code` may as well be a filter, without which the answer would be another list.
    if (typed.some((own) => own.name === name && own.value === value)) return isCredentialParameter(name);
    return isSecretName(name) && holdsSecret(raw, redactor);
  };
  const all = parametersOf(url);
  const query = all
    .filter((parameter) => !isCredential(parameter))
    .map(({ raw }) => raw)
    .join('&');
  const safe = all.some(isCredential) ? `${splitAtQuery(url).before}${query && '?'}${query}` : url;
  if (!holdsSecret(targetOf(safe), redactor)) return safe;
  const origin = originOf(url);
  throw new PagewalkError(
    'cross-origin-next',
    `Its URL holds one of your secrets, so it was not sent to ${origin}.`,
    [{ action: 'origin', origin, choice: 'trust' }],
  );
}

/** The value of a header or a cookie of unknown meaning counts where it looks like a key, and not like a name. */
function holdsSecret(text: string, redactor: Redactor): boolean {
  const found = (...kinds: SecretKind[]): string[] =>
    redactor.find(text, kinds).map(([start, end]) => text.slice(start, end));
  return (
    found('secrets').some(({ length }) => length >= MIN_HEADER_VALUE) ||
    found('headerValues', 'cookies').some((value) => looksLikeKey(value))
  );
}
