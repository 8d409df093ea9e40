import { MASK } from '../base/secret-names';
import type { Redactor } from './redactor';
import type { WalkRequest } from './request';
import { textFields } from './variables/fields';
import { aroundPlaceholders } from './variables/placeholder';
import { withoutSecrets } from './variables/without-secrets';

/**
 * `request` fit to be stored and sent again: its variables stay unresolved, and each typed secret, mask, or other
 * value that `redactor` knows becomes a `{{secret:name}}`.
 */
export function withSecretPlaceholders(request: WalkRequest, redactor?: Redactor): WalkRequest {
  const result = structuredClone(withoutSecrets(request, (name) => `{{secret:${name}}}`));
  let count = 0;
  const replaced = (text: string): string =>
    aroundPlaceholders(text, (literal) =>
      (redactor?.text(literal) ?? literal).replaceAll(MASK, () => `{{secret:masked_${++count}}}`),
    );
  result.url = replaced(result.url);
  for (const { text, set } of textFields(result)) set(replaced(text));
  return result;
}
