import { folded } from '../json/fields';
import type { JsonNode } from '../json/node';
import { valueAt } from '../json/path';
import { errorText } from './body-error';

/** The server's own admission that its result is cut short. Beside a way on, `truncated` only means "more". */
export function truncationOf(root: JsonNode | undefined, goesOn: boolean): string | undefined {
  if (root?.type !== 'object') return undefined;
  if (valueAt(root, ['request_status', 'type'])?.text === 'incomplete')
    return '`request_status.type` is "incomplete"';
  const admission = goesOn
    ? /^(incomplete(results|search)?|timedout|terminatedearly|partial(results?)?)$/
    : /^(incomplete(results|search)?|timedout|terminatedearly|partial(results?)?|(is|results?)?truncated|exceededtransferlimit)$/;
  for (const prefix of ['', 'meta.', 'metadata.']) {
    const holder = prefix ? root.get(prefix.slice(0, -1)) : root;
    const key = holder
      ?.keys()
      .find((name) => admission.test(folded(name)) && holder.get(name)?.raw === 'true');
    if (key) return `\`${prefix}${key}\` is true`;
  }
  return undefined;
}

/** An error that came beside the items, as GraphQL allows. */
export function partialErrorOf(root: JsonNode | undefined): string | undefined {
  return root?.get('data') ? errorText(root.get('errors')) : undefined;
}
