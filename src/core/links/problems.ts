import type { LinkProblem } from './link';

const messages = {
  'field-name': 'The value repeats the field name "Link:". It was skipped.',
  'wrapped-value': 'The link is wrapped in quotes or square brackets. They were removed.',
  'unreadable-text':
    'This text is neither a link nor a parameter, and was skipped. A link reads <URL>; rel="name".',
  'missing-brackets': 'A target must stand between < and >. It was read up to its parameters.',
  'escaped-brackets': 'The brackets are HTML-escaped. &lt; and &gt; were read as < and >.',
  'missing-comma': 'Links must be separated by a comma. A new link was started here.',
  'missing-semicolon': 'A parameter must follow a semicolon. It was read as if it did.',
  'comma-for-semicolon': 'A comma stands where a semicolon belongs. What follows was read as a parameter.',
  'stray-semicolon': 'No parameter follows this semicolon. It was ignored.',
  'missing-equals': 'A name and its value must be joined by one "=". They were read as if they were.',
  'missing-value': 'No value follows the "=". It was read as empty.',
  'wrong-quotes': 'Only plain double quotes can enclose a value. These were read as if they were.',
  'unterminated-quote':
    'The quote is never closed. The value was ended at the next parameter or link, if any.',
  'stray-quote': 'This value has a quote that is not escaped or has no partner. It did not split the value.',
  'unquoted-value':
    'A value with spaces or special characters needs double quotes. It was read as one value.',
  'missing-rel': 'The link has no relation type (rel), so its meaning is unknown. It is not followed.',
  'rel-separator': 'Relation types must be separated by spaces. They were read as if they were.',
  'invalid-rel':
    'A relation type must be a URI, or a name of letters, digits, "." and "-". Any punctuation around it was dropped.',
  'too-many-relations':
    'The link has more than 64 relation types. Beyond those, only paging relations were kept.',
  'duplicate-rel':
    'A link can have only one rel, so this one was ignored. Several types are written rel="next last".',
  'duplicate-parameter': 'This parameter can appear only once in a link. The first was kept.',
  'bad-extended-value':
    "A starred parameter must read UTF-8'language'percent-encoded-text. This one does not, and was ignored.",
  'wrapped-target': 'The target has extra quotes or brackets around it. They were removed.',
  'space-in-target':
    'A target cannot hold spaces or control characters. Those around it and line breaks were removed, and the rest percent-encoded.',
  'non-ascii-target':
    'A target must be ASCII. Other characters were encoded, as UTF-8 or in a host name as Punycode.',
  'bracket-in-target': 'A < or > inside a target must be percent-encoded. It was read as part of the target.',
  'escaped-slashes':
    'The slashes of the target are escaped as in JSON. The backslashes before its query were removed.',
  'escaped-ampersand':
    'The target holds "&amp;", which looks like an HTML-escaped "&". A query is sent as received, so the server may miss the parameter after it.',
  'uri-template':
    'The target looks like a URI template, which a Link header cannot carry. Optional parts such as {?name} were removed; any other is sent as it stands.',
  'invalid-target': 'The target is not a valid URL, so it cannot be followed.',
  'invalid-anchor':
    'The anchor is not a valid URL, so it is unknown what the link belongs to. It is not followed.',
  'conflicting-next': 'An earlier next link has a different target. The first is followed.',
} as const;

export type ProblemCode = keyof typeof messages;

export interface Span {
  start: number;
  end: number;
}

/** A header of pure noise could otherwise hand the panel a problem for each character. */
const MAX_PROBLEMS = 100;

/** What went wrong while one header was read. */
export class ProblemLog {
  /** See `LinkHeader.unreadable`. */
  unreadable = false;
  private readonly problems: LinkProblem[] = [];

  report(code: ProblemCode, { start, end }: Span): void {
    const last = this.problems.at(-1);
    if (last?.code === code && start >= last.start && start <= last.end) last.end = Math.max(last.end, end);
    else if (this.problems.length < MAX_PROBLEMS)
      this.problems.push({ code, message: messages[code], start, end });
  }

  inTextOrder(): LinkProblem[] {
    return this.problems.toSorted((a, b) => a.start - b.start);
  }
}
