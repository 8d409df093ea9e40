import type { PageRequest } from '../../base/page-request';
import { parseParameters, splitAtQuery } from '../../base/query';
import { MASK } from '../../base/secret-names';
import { tryJson } from '../../json/scanner';
import { isForm } from '../../strategies/sending';
import type { WalkRecord } from '../../walk/record';
import { type Template, encodingIn } from './template';

const JSON_SCALAR = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?|-?\d[\d.e+-]*/gi;

/**
 * A page's request with its secrets marked. A server may have written it, so it is never read for placeholders:
 * a link that says `{{env:HOME}}` must stay text.
 */
export function markedRequest(request: PageRequest, template: Template, walk: WalkRecord): PageRequest {
  const { sent, hide, slots, variables } = template;
  const cursorName = walk.plan.candidates.at(0)?.pagination.param;

  /** Values that are too short to be searched for are found by their name, or as a whole JSON value. */
  const inParameters = (text: string, first: string, marked: string, place: string): string => {
    const [before, after] = [parseParameters(first), parseParameters(marked)];
    return text.replace(/[^&]+/g, (raw) => {
      const [{ name, value }] = parseParameters(raw);
      const twins = before.filter((other) => other.name === name);
      const index = twins.findIndex((other) => other.value === value);
      const own = after.filter((other) => other.name === name)[index] as { raw: string } | undefined;
      if (own) return slots.isMarked(own.raw) ? own.raw : raw;
      if (value === '' || name === cursorName || walk.redactor.parameter(name, '') !== MASK) return raw;
      return `${raw.split('=')[0]}=${slots.variable(variables.holding(value, name, place), 'percent')}`;
    });
  };
  const inJson = (json: string): string =>
    json.replace(JSON_SCALAR, (token, colon?: string) => {
      const text = colon ? undefined : tryJson(token)?.text;
      const variable = variables.all.find(
        ({ value, isSecret, place }) => isSecret && place === 'the body' && text && value === text,
      );
      if (!variable) return token;
      return token[0] === '"' ? `"${slots.variable(variable, 'json')}"` : slots.variable(variable, 'none');
    });

  const [url, first, marked] = [request.url, sent.url, template.url].map(splitAtQuery);
  const address = url.before === first.before && !marked.query === !first.query ? marked.before : url.before;
  const query = inParameters(url.query, first.query, marked.query, 'the URL');
  const bodyOf = (body: string): string => {
    const text = isForm(body)
      ? inParameters(body, sent.body ?? '', template.body ?? '', 'the body')
      : inJson(body);
    return hide(text, encodingIn(body), 'the body');
  };
  return {
    method: request.method,
    url:
      request.url === sent.url
        ? template.url
        : hide(query ? `${address}?${query}` : address, 'percent', 'the URL'),
    headers: request.headers.map(({ name, value }) => ({
      name,
      value: hide(value, 'none', `the header ${name}`),
    })),
    body: request.body === sent.body ? template.body : request.body && bodyOf(request.body),
  };
}
