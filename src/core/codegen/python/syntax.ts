import type { Call, Keys, Language } from '../language';
import { bracketed, indented } from '../layout';
import { comment, text } from './quoting';

const INDENT = '    ';

/** `options` are the keyword arguments of every request. */
export function python(options: readonly string[]): Language {
  const fail: Language['fail'] = (...message) => `raise RuntimeError(${text(...message)})`;
  const request = ({ url, method, headers, body, redirects }: Call): string => {
    const payload = body
      ? [body.isJson ? `json=${body.code}` : `data=${encoded(body.code, body.isOptional)}`]
      : [];
    if (redirects === 'guard')
      return `response = ${invoke('send', ['session', method, url, `headers=${headers}`, ...payload])}`;
    const verb = /^"(GET|POST)"$/.exec(method)?.[1].toLowerCase();
    const values = [...(verb ? [] : [method]), url, `headers=${headers}`, ...payload, ...options];
    return `response = ${invoke(`session.${verb ?? 'request'}`, redirects === 'refuse' ? [...values, 'allow_redirects=False'] : values)}`;
  };

  return {
    nothing: 'None',
    true: 'True',
    false: 'False',
    text,
    number: (written) => written,
    list: (values) => bracketed('[', values, ']', INDENT),
    object: (entries) =>
      bracketed(
        '{',
        entries.map(([key, value]) => `${key}: ${value}`),
        '}',
        INDENT,
      ),
    merged: (first, second) => (first === '{}' ? second : `{**${first}, **(${second})}`),
    withEntry: (object, key, value) => `{**${object}, ${key}: ${value}}`,
    call: (name, ...values) =>
      `${name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)}(${values.join(', ')})`,

    get(value, keys) {
      if (keys.length === 0) return value;
      const isOneKey = keys.length === 1 && typeof keys[0] === 'string';
      return isOneKey ? `${value}.get(${keyList(keys)[0]})` : `dig(${[value, ...keyList(keys)].join(', ')})`;
    },
    getOrSelf: (value, keys) =>
      keys.length === 1 && typeof keys[0] === 'string'
        ? `${value}.get(${keyList(keys)[0]}, ${value})`
        : `dig(${[value, ...keyList(keys)].join(', ')}, default=${value})`,
    member: (value, keys) =>
      value +
      keyList(keys)
        .map((key) => `[${key}]`)
        .join(''),
    header: (name) => `response.headers.get(${text(name)})`,
    status: 'response.status_code',
    // response.json() would read JSON that is served as text/plain as Latin-1.
    json: 'json.loads(response.content)',
    jsonLines: '[json.loads(line) for line in response.content.splitlines() if line.strip()]',
    parsed: (json) => `json.loads(${json})`,
    printed: (value) => `json.dumps(${value})`,
    toText: (value) => `str(${value})`,
    toInteger: (value) => `int(${value})`,
    base64: (value) => `base64.b64encode(${value}.encode()).decode()`,
    utf8: (value) => `${value}.encode()`,
    sendable: (value) => `quote(${value}, safe='%+/=:,;@$!*')`,
    resolved: (reference) => `urljoin(response.url, ${reference})`,
    withoutTemplates: (reference) => String.raw`re.sub(r"\{[?&/#.;][^}]*\}", "", ${reference})`,
    origin: (url) => `origin(${url})`,

    length: (list) => `len(${list})`,
    larger: (a, b) => `max(${a}, ${b})`,
    values: (object) => `list((${object}).values())`,
    map: (list, name, value) => `[${value} for ${name} in ${list}]`,
    flatMap: (list, name, values) => `[item for ${name} in ${list} for item in ${values}]`,
    find: (list, name, condition) => `next((${name} for ${name} in ${list} if ${condition}), None)`,
    orElse: (value, fallback) => `${value} or ${fallback}`,
    choose: (condition, yes, no) => `${yes} if ${condition} else ${no}`,
    emptySet: 'set()',
    fingerprint: (ids) => (ids ? `frozenset(${ids.slice(1, -1)})` : 'hash(json.dumps(items))'),

    not: (value) => (value.endsWith(' is False') ? value.replace(/False$/, 'not False') : `not ${value}`),
    and: (...conditions) => conditions.join(' and '),
    or: (...conditions) => conditions.join(' or '),
    equal: (a, b) => `${a} == ${b}`,
    unequal: (a, b) => `${a} != ${b}`,
    alike: (a, b) => `${a} == ${b}`,
    isFalse: (value) => `${value} is False`,
    isEmpty: (list) => `not ${list}`,
    hasSome: (list) => list,
    isNoList: (value) => `not isinstance(${value}, list)`,
    isIn: (value, list) => `${value} in ${list}`,
    isNotIn: (value, list) => `${value} not in ${list}`,
    wasSeen: (value) => `${value} in seen`,
    hasUnknownKey: 'data.keys() - KNOWN_KEYS',
    // raise_for_status would print the URL, which may hold a key, and lets a redirect pass.
    checkStatus: block('if response.status_code >= 300', [
      fail('HTTP ', { code: 'response.status_code' }, ': ', { code: 'response.text' }),
    ]),
    excerpt: '[:500]',

    comment,
    constant: (name, value) => `${name} = ${value}`,
    variable: (name, value) => `${name} = ${value}`,
    statement: (code) => code,
    when: (condition, ...statements) => block(`if ${condition}`, statements),
    forever: (statements) => block('while True', statements),
    stop: 'return',
    fail,
    yieldItems: 'yield from items',
    sleep: (ms) => `time.sleep(${ms / 1000})`,
    request,
  };
}

export function block(head: string, statements: readonly string[]): string {
  return `${head}:\n${indented(statements, INDENT)}`;
}

function invoke(name: string, values: readonly string[]): string {
  return bracketed(`${name}(`, values, ')', INDENT, 70);
}

function keyList(keys: Keys): string[] {
  return keys.map((key) => (typeof key === 'number' ? String(key) : text(key)));
}

/** Older versions of requests send text as Latin-1. */
function encoded(body: string, isOptional: boolean): string {
  return isOptional ? `${body} and ${body}.encode()` : `${body}.encode()`;
}
