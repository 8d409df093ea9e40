import { folded } from '../../base/names';
import { type Parameter, decoded, parametersOf, splitAtQuery } from '../../base/query';
import { isSecretName } from '../../base/secret-names';
import { listed } from '../../base/wording';
import { words } from '../../shape/vocabulary';
import { OFFSET, PAGE_NUMBER } from '../../strategies/detect/numbers';
import type { Step } from '../../strategies/strategy';
import { type Page, countOf } from '../../walk/page';
import type { Finding, Rule } from '../finding';

const POSITION =
  /cursor|token|marker|continu|^(page)?(start|after|before|info|number|offset)$|^(since|max|min|after|last)id$|^(starting|ending)/;

/** Steps whose link keeps everything. The panel asks for findings several times a second, of thousands of pages. */
const faithful = new WeakSet<Step>();

export const droppedParameter: Rule = ({ pages, plan, request }) => {
  const strategy = plan.candidates.at(0)?.pagination.strategy;
  if (strategy !== 'link_header' && strategy !== 'next_url') return undefined;
  const asked = parametersOf(pages[0]?.request.url ?? '').filter(({ name, value }) => {
    const word = folded(name);
    const isPaging = PAGE_NUMBER.test(word) || OFFSET.test(word) || POSITION.test(word);
    return value !== '' && !isPaging && !isSecretName(name) && !request.carry?.includes(name);
  });
  if (asked.length === 0) return undefined;

  for (const page of pages) {
    if (page.step.kind !== 'next' || faithful.has(page.step)) continue;
    const { url, body = '' } = page.step.request;
    if (asked.every(({ raw }) => url.includes(`?${raw}`) || url.includes(`&${raw}`))) {
      faithful.add(page.step);
      continue;
    }
    const lost = asked.filter(
      (parameter) => isLost(parameter, asked, url, body) && matters(parameter, page, pages.at(page.number)),
    );
    if (lost.length === 0) continue;
    return findingFor(lost, page, url, hasOpaqueCursor(url, pages[0].request.url));
  }
  return undefined;
};

function findingFor(lost: readonly Parameter[], { number }: Page, url: string, opaque: boolean): Finding {
  const present = parametersOf(url).map(({ name }) => name);
  // Carrying puts back only a parameter that is missing altogether.
  const names = [...new Set(lost.map(({ name }) => name))].filter((name) => !present.includes(name));
  const values = lost.filter(({ name }) => present.includes(name)).map(({ raw }) => raw);
  const cure = names.length > 0 ? 'Carry it over (--carry), or have' : 'Have';
  const label = `Carry ${names.length > 1 ? 'these parameters' : names[0]} over`;
  return {
    code: 'dropped-parameter',
    severity: opaque ? 'info' : 'warning',
    pages: [number],
    message: `The next link of page ${number} lacks ${listed([...names, ...values].map((name) => `\`${name}\``))}, which the request had.`,
    advice: opaque
      ? 'Its cursor is opaque, and may well carry what was left out.'
      : `Later pages may answer another question than the first. ${cure} the server keep it in its links.`,
    evidence: [{ label: 'Show the link', show: 'links', page: number }],
    remedies: names.length > 0 ? [{ label, action: 'carry', parameters: names }] : [],
  };
}

/** A server may spell `tag[]` as `tag[0]`, join its values, or move a value into the path or the body. */
function isLost({ name, value }: Parameter, asked: readonly Parameter[], url: string, body: string): boolean {
  const inPath = value.length > 2 && decoded(splitAtQuery(url).before).split('/').slice(3).includes(value);
  if (inPath || body.includes(`"${name}"`)) return false;
  const plain = (text: string): string => folded(text.replace(/\[\d*\]$/, ''));
  const isNamesake = (other: Parameter): boolean => plain(other.name) === plain(name);
  const kept = parametersOf(url).filter((other) => isNamesake(other) && other.value !== '');
  // A lone value that has changed may be the position itself, under a name of the server's own.
  if (kept.length >= asked.filter(isNamesake).length) return false;
  return !kept.some((other) => other.value.split(',').some((part) => folded(part) === folded(value)));
}

/** A page size is no filter, so its loss counts only where the size is seen to change. */
function matters({ name }: Parameter, page: Page, following: Page | undefined): boolean {
  if (!words.pageSize.test(folded(name))) return true;
  const [before, after] = [countOf(page.ranges), countOf(following?.ranges ?? page.ranges)];
  return after > before || (after < before && following?.step.kind === 'next');
}

function hasOpaqueCursor(url: string, first: string): boolean {
  const known = new Set(parametersOf(first).map(({ raw }) => raw));
  const added = parametersOf(url).filter(({ raw }) => !known.has(raw));
  const isOpaque = ({ name, value }: Parameter): boolean =>
    !/^\d*$/.test(value) && (value.length > 11 || POSITION.test(folded(name)));
  const segment = splitAtQuery(url).before.split('/').at(-1) ?? '';
  return added.some(isOpaque) || (/^(?=.*\d)(?=.*[a-z]).{8,}$/i.test(segment) && !first.includes(segment));
}
