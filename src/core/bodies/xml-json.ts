import { formatPath } from '../json/path';
import { type XmlElement, groupsOf, isLeaf, localName } from './xml-element';
import { isEmptyList, recordsIn } from './xml-records';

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
      ...((element.children.length === 0 && !isHolder ? element.text : element.text.trim()) !== ''
        ? [`"#text":${JSON.stringify(element.text)}`]
        : []),
    ];
    return `{${fields.join()}}`;
  };
  return {
    json: `{${JSON.stringify(localName(root.name))}:${write(root)}}`,
    items: found && formatPath([...found.path, found.name]),
    isEmpty: (!found && isEmptyList(root)) || undefined,
  };
}
