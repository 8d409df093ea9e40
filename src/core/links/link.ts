export interface LinkAttribute {
  /** In lower case. A decoded `title*` takes the place of `title`; `rel` and `anchor` are not attributes. */
  name: string;
  /** Empty when the parameter has no value. */
  value: string;
  /** Of an extended value. It is not enumerable, since `links --json` prints attributes as a name and a value. */
  language?: string;
}

export interface Link {
  /** One relation type, in lower case. */
  rel: string;
  /** Resolved, or as sent when it cannot be. */
  target: string;
  /** As sent. */
  rawTarget: string;
  /** The base or the resolved anchor; empty with neither. */
  context: string;
  attributes: LinkAttribute[];
  /** Where the link came from, such as "Link header". */
  source: string;
  /** Set when an anchor names something other than the base, which `context` cannot tell without the base. */
  anchoredElsewhere?: true;
  /** Set for a link that came in 103 Early Hints. */
  hinted?: true;
}

export interface LinkProblem {
  code: string;
  /** Explains the problem and its repair. Never quotes the header, which may hold a secret. */
  message: string;
  /** Offsets into `LinkHeader.text`. */
  start: number;
  end: number;
}

export interface LinkHeader {
  /** The field lines, joined by "\n". */
  text: string;
  links: Link[];
  /** The link-values that have no relation type. They can be shown and edited, and mean nothing to a walk. */
  unrelated: Link[];
  problems: LinkProblem[];
  /** Something was lost that might have been a next link, so having none must not be taken for the end. */
  unreadable: boolean;
}
