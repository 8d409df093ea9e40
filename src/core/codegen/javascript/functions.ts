import { LINK, type LinkReading, REL } from '../loop/link-reading';
import type { Loop } from '../loop/loop';
import { text } from './quoting';

/** Every function that a module may call, by name. It gets only those that it does call. */
export function functionsFor({ link, isForeign }: Loop): Record<string, string> {
  return { ...FIXED, send: send(isForeign), ...(link && { nextLink: nextLink(link) }) };
}

function nextLink({ header, rel, declined }: LinkReading): string {
  return String.raw`function nextLink(response) {
  const header = response.headers.get(${text(header)}) ?? '';
  for (const [, target, parameters] of header.matchAll(/${LINK}/g)) {
    const rel = /${REL}/i.exec(parameters)?.[1] ?? '';${declined ? `\n    if (/${declined}/i.test(parameters)) continue;` : ''}
    if (rel.toLowerCase().split(/\s+/).includes(${text(rel)})) return target;
  }
}`;
}

function send(isForeign: string): string {
  return `/** Follows redirects itself, so that the headers and the body never reach another origin. */
async function send(url, options) {
  for (let redirects = 0; redirects <= 10; redirects++) {
    if (${isForeign}) options = { method: options.method };
    const response = await fetch(url, { ...options, redirect: 'manual' });
    const { status } = response;
    if (![301, 302, 303, 307, 308].includes(status)) return response;
    await response.body?.cancel();
    if (status === 303 || (status < 303 && options.method === 'POST')) options = { headers: options.headers };
    url = new URL(response.headers.get('Location'), url).href;
  }
  throw new Error('Too many redirects.');
}`;
}

const FIXED = {
  env: `function env(name) {
  if (!process.env[name]) throw new Error(\`Set the environment variable \${name}.\`);
  return process.env[name];
}`,

  parseJson: String.raw`/** JSON.parse rounds integers past 2^53, so those become BigInts. */
function parseJson(text) {
  const marked = text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? '{"$bigint":"' + token + '"}' : token,
  );
  return JSON.parse(marked, (_, value) => (value?.$bigint ? BigInt(value.$bigint) : value));
}`,

  printJson: String.raw`function printJson(data) {
  const marked = JSON.stringify(data, (_, value) => (typeof value === 'bigint' ? { $bigint: String(value) } : value));
  return marked.replace(/\{"\$bigint":"(-?\d+)"\}/g, '$1');
}`,

  toCount: String.raw`/** Reads "319", and the total of a range such as "0-24/319". */
function toCount(value) {
  return parseInt(String(value).split('/').at(-1), 10);
}`,

  toFlag: String.raw`/** True or false, or undefined where the server does not say. */
function toFlag(value) {
  if (/^(true|yes|y|[1-9]\d*)$/i.test(value)) return true;
  if (/^(false|no|n|0)$/i.test(value)) return false;
}`,

  toList: `/** A lone item comes without a list around it. */
function toList(value) {
  return [value ?? []].flat();
}`,

  unbracketed: `function unbracketed(link) {
  return link.replace(/^<|>$/g, '');
}`,

  underBase: String.raw`/** The links leave out the path of the base URL. */
function underBase(link, base) {
  const prefix = base ? new URL(base).pathname.replace(/\/$/, '') : '';
  return link.startsWith('/') && !link.startsWith(prefix + '/') ? prefix + link : link;
}`,

  atHome: `/** The links name another origin, but are meant for ours. */
function atHome(url) {
  const { pathname, search } = new URL(url);
  return Object.assign(new URL(START_URL), { pathname, search }).href;
}`,

  withCarried: `/** Puts back parameters of the first request that a link leaves out. */
function withCarried(url, names) {
  const link = new URL(url);
  const missing = [...new URL(START_URL).searchParams].filter(
    ([name]) => names.includes(name) && !link.searchParams.has(name),
  );
  link.search = [link.search, String(new URLSearchParams(missing))].filter(Boolean).join('&');
  return link.href;
}`,

  withParameter: String.raw`/** Sets one "name=value". URLSearchParams would encode all the others again. */
function withParameter(url, pair) {
  const [address, query = ''] = url.split(/\?(.*)/);
  const others = query.split('&').filter((other) => other && other.split('=')[0] !== pair.split('=')[0]);
  return address + '?' + [...others, pair].join('&');
}`,

  escapeXml: `function escapeXml(text) {
  return text.replace(/[&<>"']/g, (character) => \`&#\${character.charCodeAt(0)};\`);
}`,
};
