import { folded } from '../base/names';
import { formatPath } from '../json/path';

export interface XmlElement {
  name: string;
  attributes: Record<string, string>;
  children: XmlElement[];
  text: string;
}

/** The records of well-known listings, by the element that holds them. They are a list also where there is one, or none. */
const RECORDS: Readonly<Record<string, string | undefined>> = {
  feed: 'entry',
  channel: 'item',
  ListBucketResult: 'Contents',
  ListVersionsResult: 'Version',
  Blobs: 'Blob',
  ListRecords: 'record',
  ListIdentifiers: 'header',
  multistatus: 'response',
};
const ALWAYS_LISTS = /^(link|CommonPrefixes|BlobPrefix|DeleteMarker)$/;

/** The document as JSON, and the path of its records where the XML itself shows them. */
export function xmlAsJson(root: XmlElement): { json: string; items?: string; isEmpty?: boolean } {
  const found = recordsIn(root);
  const write = (element: XmlElement): string => {
    const attributes = Object.entries(element.attributes).filter(([name]) => !/^xmlns(:|$)/.test(name));
    const isHolder = element === found?.holder;
    if (element.children.length === 0 && attributes.length === 0 && !isHolder)
      return JSON.stringify(element.text);
    const groups = groupsOf(element);
    if (isHolder && !groups.has(found.name)) groups.set(found.name, []);
    const fields = [
      ...attributes.map(([name, value]) => `${JSON.stringify(`@${name}`)}:${JSON.stringify(value)}`),
      ...[...groups].map(([name, group]) => {
        const isList =
          group.length > 1 ||
          (isHolder && (name === found.name || (ALWAYS_LISTS.test(name) && !isLeaf(group[0]))));
        return `${JSON.stringify(name)}:${isList ? `[${group.map(write).join()}]` : write(group[0])}`;
      }),
      ...(element.children.length === 0 && element.text !== '' && !(isHolder && element.text.trim() === '')
        ? [`"#text":${JSON.stringify(element.text)}`]
        : []),
    ];
    return `{${fields.join()}}`;
  };
  return {
    json: `{${JSON.stringify(localName(root.name))}:${write(root)}}`,
    items: found && formatPath([...found.path, found.name]),
    isEmpty: (!found && root.text.trim() === '' && holdsNothing(root)) || undefined,
  };
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

function isLeaf({ children, attributes }: XmlElement): boolean {
  return children.length === 0 && Object.keys(attributes).length === 0;
}

/** An element's children by name. A prefix is kept only where two of them would otherwise share a name. */
function groupsOf({ children }: XmlElement): Map<string, XmlElement[]> {
  const byName = new Map<string, XmlElement[]>();
  for (const child of children) {
    const group = byName.get(child.name);
    if (group) group.push(child);
    else byName.set(child.name, [child]);
  }
  const prefixed = [...byName.keys()].filter((name) => name.includes(':'));
  if (prefixed.length === 0) return byName;
  const isShared = (name: string): boolean =>
    [...byName.keys()].some((other) => other !== name && localName(other) === localName(name));
  return new Map([...byName].map(([name, group]) => [isShared(name) ? name : localName(name), group]));
}

interface Records {
  holder: XmlElement;
  path: string[];
  name: string;
}

/** The shallowest element that evidently holds a list of records. */
function recordsIn(root: XmlElement): Records | undefined {
  const pending = [{ holder: root, path: [localName(root.name)] }];
  for (const { holder, path } of pending) {
    const own = localName(holder.name);
    const groups = [...groupsOf(holder)];
    if (Object.hasOwn(RECORDS, own)) return { holder, path, name: RECORDS[own] as string };
    const names = [...groups.map(([name]) => name), ...Object.keys(holder.attributes)].map(folded);
    // What has an id is a record itself, and its lists are its own.
    if (names.some((name) => /^(id|uuid|guid)$/.test(name)) && !names.some(isAboutPaging)) continue;

    const complex = groups.filter(
      ([name, group]) =>
        !isLeaf(group[0]) &&
        !isAboutPaging(folded(name)) &&
        !/^(meta\w*|links?|header|status|request|errors?)$/i.test(name),
    );
    const isPlural = ([name]: [string, XmlElement[]]): boolean =>
      new RegExp(`^(list)?${folded(name).replace(/y$/, '(y|ie)')}(e?s|s?list|s?set|collection)$`).test(
        folded(own),
      );
    const isRow = ([name, group]: [string, XmlElement[]]): boolean =>
      /^(item|row|record|member)$/i.test(name) && group[0].children.length !== 1;
    const repeated = complex
      .filter(([, group]) => group.length > 1)
      .sort((a, b) => b[1].length - a[1].length);
    const holdsFields = ([, [only]]: [string, XmlElement[]]): boolean =>
      only.children.filter(isLeaf).length > 1 &&
      new Set(only.children.map(({ name }) => name)).size === only.children.length;
    const lone = complex.length === 1 && names.some(isAboutPaging) ? complex.find(holdsFields) : undefined;
    const [name] = groups.find(isPlural) ?? repeated.at(0) ?? complex.find(isRow) ?? lone ?? [];
    if (name) return { holder, path, name };
    if (path.length < 5)
      pending.push(
        ...groups.flatMap(([key, group]) =>
          group.length === 1 && (!isLeaf(group[0]) || Object.hasOwn(RECORDS, key))
            ? { holder: group[0], path: [...path, key] }
            : [],
        ),
      );
  }
  return undefined;
}

/** A list of none has no element to show it, only what would stand around its records. */
function holdsNothing({ name, attributes, children, text }: XmlElement): boolean {
  const isBlank = (key: string, value: string): boolean => {
    const word = folded(localName(key));
    if (value.trim() === '' || /^xmlns(:|$)/.test(key))
      return !/error|fault|fail|exception|denied|forbidden|^un(auth|avail)|unavailable/.test(word);
    if (/^(limit|perpage|pagesize)$/.test(word)) return true;
    if (/^(total(count|items|results|records)?|count)$/.test(word)) return value === '0';
    return isAboutPaging(word) && /^([01]|false)$/.test(value);
  };
  return (
    isBlank(name, text) &&
    Object.entries(attributes).every(([key, value]) => isBlank(key, value)) &&
    children.every(holdsNothing)
  );
}

function isAboutPaging(word: string): boolean {
  return /^next|token$|marker$|cursor|^(total(count|items|results|records|pages)|istruncated|hasmore|paging|pagination|page|pages|offset)$/.test(
    word,
  );
}
