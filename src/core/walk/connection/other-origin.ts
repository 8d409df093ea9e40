import { PagewalkError } from '../../base/errors';
import { type Parameter, parametersOf, splitAtQuery } from '../../base/query';
import { isSecretName } from '../../base/secret-names';
import { originOf, targetOf, tidyUrl } from '../../base/url';
import type { Redactor } from '../../requests/redactor';
import { type WalkRequest, levelsOf } from '../../requests/request';
import { MIN_HEADER_VALUE } from '../../requests/secret-parts';

/** `url` as an origin that is not trusted may see it, whoever has put a secret into it. Throws if that cannot be taken out. */
export function withoutUserSecrets(url: string, request: WalkRequest, redactor: Redactor): string {
  const { before, query } = splitAtQuery(url);
  const typed = [
    ...parametersOf(tidyUrl(request.url)),
    ...[request, ...levelsOf(request)].flatMap(({ pagination }) =>
      Object.entries(pagination?.next?.query ?? {}).map(([name, value]) => ({ name, value })),
    ),
  ];
  const holdsSecret = ({ name, value, raw }: Parameter): boolean =>
    isSecretName(name) &&
    (typed.some((own) => own.name === name && own.value === value) ||
      redactor.find(raw, ['secrets', 'headerValues']).length > 0);
  const all = parametersOf(url);
  const kept = all.filter((parameter) => !holdsSecret(parameter));
  const rest = kept.length === all.length ? query : kept.map(({ raw }) => raw).join('&');
  const safe = rest === query ? url : `${before}${rest && '?'}${rest}`;
  // Leaving out any other part would ask for something else.
  if (redactor.find(targetOf(safe), ['secrets']).some(([start, end]) => end - start >= MIN_HEADER_VALUE))
    throw new PagewalkError(
      'cross-origin-next',
      `Its URL holds one of your secrets, so it was not sent to ${originOf(url)}.`,
      [{ action: 'origin', origin: originOf(url), choice: 'trust' }],
    );
  return safe;
}
