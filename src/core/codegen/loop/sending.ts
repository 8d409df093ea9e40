import {
  parametersOf,
  parseParameters,
  spliceParameter,
  splitAtQuery,
  withParameter,
} from '../../base/query';
import { originOf } from '../../base/url';
import { parsePath, valueAt } from '../../json/path';
import { tryJson } from '../../json/scanner';
import { withValue } from '../../json/splice';
import { isForm } from '../../strategies/sending';
import type { Slot } from '../request/slots';
import type { Context, Paging } from './paging';
import { keysOf } from './reading';

/** A cursor or a number as code: for a query or a form, for a header, and for a JSON body. */
export interface Outgoing {
  encoded: Slot;
  text: string;
  json: string;
}

type Sending = Pick<Paging, 'advance' | 'changes' | 'editsBody' | 'laterBody'>;

/** The statement that puts `value` where `requestWith` puts it. */
export function sending(context: Context, value: Outgoing): Sending {
  const { code, template, text, pagination } = context;
  const { param = '', in: place = 'query' } = pagination;
  const { slots, sent } = template;
  const assign = (part: 'url' | 'headers' | 'body', to: string): Sending => ({
    advance: [code.statement(`${part} = ${to}`)],
    changes: [part],
  });

  if (place === 'query') return assign('url', urlWith(context, param, slots.mark(value.encoded)));
  if (place === 'header') {
    const name = template.headers.find((header) => header.name.toLowerCase() === param.toLowerCase())?.name;
    return assign('headers', code.withEntry('HEADERS', code.text(name ?? param), value.text));
  }
  if (place === 'variable' && !sent.body) {
    const before = new URLSearchParams(splitAtQuery(template.url).query).get('variables') ?? undefined;
    const mark = slots.mark({ code: code.printed(value.json), encoding: 'percent' });
    return assign(
      'url',
      urlWith(context, 'variables', encodeURIComponent(withValue(before, parsePath(param), mark))),
    );
  }
  if (place === 'body' && isForm(sent.body)) {
    const isSet = parseParameters(sent.body).some(({ name }) => name === param);
    const base = isSet ? (template.body ?? '') : slots.mark({ code: 'BODY' });
    return assign('body', text(spliceParameter(base, param, slots.mark(value.encoded))));
  }

  const root = tryJson(sent.body ?? '{}');
  const keys = keysOf([...(place === 'variable' ? ['variables'] : []), ...parsePath(param)], []);
  // The first request is sent as it was typed, so objects that it lacks come with the value.
  const missing = keys.findIndex((_, depth) => !valueAt(root, keys.slice(0, depth + 1))?.isContainer);
  const depth = missing < 0 ? keys.length : missing + 1;
  const nest = (from: number): string =>
    keys
      .slice(from)
      .reduceRight<string>((inner, key) => code.object([[code.text(String(key)), inner]]), value.json);
  if (!sent.body) return { ...assign('body', nest(0)), laterBody: '{}' };
  const target = code.member('body', keys.slice(0, depth));
  return { advance: [code.statement(`${target} = ${nest(depth)}`)], changes: [], editsBody: true };
}

/** Everything else in the query stays as it was written. */
function urlWith({ code, template, text, walk }: Context, name: string, marked: string): string {
  const { url, sent, slots } = template;
  const { head } = walk.pages[0];
  const hasMoved =
    head?.redirects.length && head.method === sent.method && originOf(head.url) === originOf(sent.url);
  const written = parametersOf(hasMoved ? head.url : sent.url).find((parameter) => parameter.name === name);
  const pair = spliceParameter(written?.raw ?? '', name, marked);
  if (hasMoved) return code.call('withParameter', 'response.url', text(pair));
  if (!written)
    return text(`${slots.mark({ code: 'START_URL' })}${sent.url.includes('?') ? '&' : '?'}${pair}`);
  const isInSight = parametersOf(url).some((parameter) => parameter.name === name);
  return isInSight
    ? text(withParameter(url, name, marked))
    : code.call('withParameter', 'START_URL', text(pair));
}
