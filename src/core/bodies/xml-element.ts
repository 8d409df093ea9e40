export interface XmlElement {
  name: string;
  attributes: Record<string, string>;
  children: XmlElement[];
  text: string;
}

export function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

export function isLeaf({ children, attributes }: XmlElement): boolean {
  return children.length === 0 && Object.keys(attributes).length === 0;
}

/** An element's children by name. A prefix is kept only where two of them would otherwise share a name. */
export function groupsOf({ children }: XmlElement): Map<string, XmlElement[]> {
  const byName = new Map<string, XmlElement[]>();
  for (const child of children) {
    const group = byName.get(child.name);
    if (group) group.push(child);
    else byName.set(child.name, [child]);
  }
  const uses = new Map<string, number>();
  for (const name of byName.keys()) uses.set(localName(name), (uses.get(localName(name)) ?? 0) + 1);
  return new Map(
    [...byName].map(([name, group]) => [uses.get(localName(name)) === 1 ? localName(name) : name, group]),
  );
}
