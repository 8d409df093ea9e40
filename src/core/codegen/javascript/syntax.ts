import type { Call, Language } from '../language';
import { bracketed, indented } from '../layout';
import { access, comment, entry, text } from './quoting';

const INDENT = '  ';
const WIDTH = 100;

/** `isExact` reads and writes JSON through functions that keep integers past 2^53. */
export function javaScript(isExact: boolean): Language {
  const parsed = (json: string): string => `${isExact ? 'parseJson' : 'JSON.parse'}(${json})`;
  const printed = (value: string): string => `${isExact ? 'printJson' : 'JSON.stringify'}(${value})`;
  const fail: Language['fail'] = (...message) => `throw new Error(${text(...message)});`;
  const request = ({ url, method, headers, body, redirects }: Call): string => {
    const json = body && (body.isOptional ? `${body.code} && ${printed(body.code)}` : printed(body.code));
    const options = [
      ...(method === "'GET'" ? [] : [entry("'method'", method)]),
      entry("'headers'", headers),
      ...(body && json ? [entry("'body'", body.isJson ? json : body.code)] : []),
      ...(redirects === 'refuse' ? ["redirect: 'manual'"] : []),
    ];
    return `const response = await ${redirects === 'guard' ? 'send' : 'fetch'}(${url}, ${braced(options, 60)});`;
  };

  return {
    nothing: 'null',
    true: 'true',
    false: 'false',
    text,
    number: (written) => (isPastDoubles(written) ? `${written}n` : written),
    list: (values) => bracketed('[', values, ']', INDENT),
    object: (entries) => braced(entries.map(([key, value]) => entry(key, value))),
    merged: (first, second) =>
      braced(
        [first, second]
          .filter((value) => value !== '{}')
          .map((value) => `...${value.replace(/ \?\? \{\}$/, '')}`),
      ),
    withEntry: (object, key, value) => braced([`...${object}`, entry(key, value)]),
    call: (name, ...values) => `${name}(${values.join(', ')})`,

    get: (value, keys) => access(value, keys, (index) => index > 0 || !/^\w+$/.test(value)),
    getOrSelf: (value, keys) => `${access(value, keys, (index) => index > 0)} ?? ${value}`,
    member: (value, keys) => access(value, keys, () => false),
    header: (name) => `response.headers.get(${text(name)})`,
    status: 'response.status',
    json: isExact ? 'parseJson(await response.text())' : 'await response.json()',
    jsonLines: String.raw`(await response.text()).split('\n').filter((line) => line.trim()).map((line) => ${parsed('line')})`,
    parsed,
    printed,
    toText: (value) => `String(${value})`,
    toInteger: (value) => `Number(${value})`,
    base64: (value) => `Buffer.from(${value}).toString('base64')`,
    utf8: (value) => `Buffer.from(${value}).toString('latin1')`,
    sendable: (value) => `${value}.replace(/[#&]/g, encodeURIComponent)`,
    resolved: (reference) => `new URL(${reference}, response.url).href`,
    withoutTemplates: (reference) => String.raw`${reference}.replace(/\{[?&/#.;][^}]*\}/g, '')`,
    origin: (url) => `new URL(${url}).origin`,

    length: (list) => `${list}.length`,
    larger: (a, b) => `Math.max(${a}, ${b})`,
    values: (object) => `Object.values(${object})`,
    map: (list, name, value) => `${grouped(list)}.map((${name}) => ${value})`,
    flatMap: (list, name, values) => `${grouped(list)}.flatMap((${name}) => ${values})`,
    find: (list, name, condition) => `${grouped(list)}.find((${name}) => ${condition})`,
    orElse: (value, fallback) => `${value} ?? ${fallback}`,
    choose: (condition, yes, no) => `${condition} ? ${yes} : ${no}`,
    emptySet: 'new Set()',
    fingerprint: (ids) =>
      ids ? `${ids}.sort().join()` : `createHash('sha256').update(${printed('items')}).digest('hex')`,

    not: (value) => (value.endsWith(' === false') ? value.replace(/=== false$/, '!== false') : `!${value}`),
    and: (...conditions) => conditions.join(' && '),
    or: (...conditions) => conditions.join(' || '),
    equal: (a, b) => `${a} === ${b}`,
    unequal: (a, b) => `${a} !== ${b}`,
    alike: (a, b) => `isDeepStrictEqual(${a}, ${b})`,
    isFalse: (value) => `${value} === false`,
    isEmpty: (list) => `${list}.length === 0`,
    hasSome: (list) => `${list}.length > 0`,
    isNoList: (value) => `!Array.isArray(${value})`,
    isIn: (value, list) => `${list}.includes(${value})`,
    isNotIn: (value, list) => `!${list}.includes(${value})`,
    wasSeen: (value) => `seen.has(${value})`,
    hasUnknownKey: 'Object.keys(data).some((name) => !KNOWN_KEYS.includes(name))',
    checkStatus: when(
      '!response.ok',
      fail('HTTP ', { code: 'response.status' }, ': ', { code: 'await response.text()' }),
    ),
    excerpt: '.slice(0, 500)',

    comment,
    constant: (name, value) => `const ${name} = ${value};`,
    variable: (name, value) => `let ${name} = ${value};`,
    statement: (code) => `${code};`,
    when,
    forever: (statements) => block('while (true)', statements),
    stop: 'return;',
    fail,
    yieldItems: 'yield* items;',
    sleep: (ms) => `await sleep(${ms});`,
    request,
  };
}

export function block(head: string, statements: readonly string[]): string {
  return `${head} {\n${indented(statements, INDENT)}\n}`;
}

/** Whether a JSON number is an integer that JavaScript would round. */
export function isPastDoubles(written: string): boolean {
  return /^-?\d+$/.test(written) && !Number.isSafeInteger(Number(written));
}

function when(condition: string, ...statements: string[]): string {
  const line = `if (${condition}) ${statements.join('\n')}`;
  return line.length <= WIDTH && !line.includes('\n') ? line : block(`if (${condition})`, statements);
}

function braced(entries: readonly string[], width?: number): string {
  return bracketed('{ ', entries, ' }', INDENT, width);
}

function grouped(value: string): string {
  return / \?\? \[\]$/.test(value) ? `(${value})` : value;
}
