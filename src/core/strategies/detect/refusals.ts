import { folded, wordsOf } from '../../base/names';
import { words } from '../../shape/vocabulary';
import { mayBeOffset, positionKind } from '../positions';
import { isAboutSomethingElse } from './unexplained';

/** As in "Allowed parameters: a, b", "expected one of a, b" and `"valid_keys": ["a", "b"]`. */
const ALLOWED =
  /(?<![a-z])(allowed|valid|supported|accepted|permitted|available|expected|known|must be)(?:[ _-]?(?:query|request|url))?(?:[ _-]?(?:param\w*|fields|keys|arg\w+|options|properties|names|ones)\b(?: are| include)?| one of| are|(?="?\s*[:[]))([^]*)/i;

/** Whether a refusal lists the parameters that are allowed, with a position among them. */
export function listsPositions(said: string): boolean {
  return (ALLOWED.exec(said.replace(/\bnot (an? )?\w+/gi, ''))?.[2].match(/\w+/g) ?? []).some((name) =>
    wordsOf(name).some((word) => positionKind(word) ?? mayBeOffset(word)),
  );
}

/** The names in a refusal that may be positions. Where it lists what is allowed, any of those may be. */
export function namesListedIn(said: string): string[] {
  const names = (text: string): string[] => text.match(/[$_]?[a-z][\w.-]*(?:\[\w+\])?(?<![.-])/gi) ?? [];
  const listed = ALLOWED.exec(said.replace(/\bnot (an? )?\w+/gi, ''))?.[2];
  const quoted = [...said.matchAll(/['`]([^'`\s]+)['`]|\\"([^"\s]+)\\"/g)].map(
    ([, single, double]) => single ?? double,
  );
  const isPosition = (name: string): boolean =>
    wordsOf(name).some((word) => word.length > 2 && (positionKind(word) ?? mayBeOffset(word)));
  const all = [...names(listed ?? ''), ...quoted].filter((name) => !/^(and|or|are|is|the)$/.test(name));
  const plain = names(said.replace(/"[\w-]+"\s*:/g, '')).filter(
    (name) => name.length > 2 && positionKind(name),
  );
  return [
    ...new Set([
      ...all.filter(isPosition),
      ...plain,
      ...names(listed ?? '').filter((name) => all.includes(name) && !isAboutSomethingElse(name)),
    ]),
  ].filter((name) => !words.pageSize.test(folded(name)));
}
