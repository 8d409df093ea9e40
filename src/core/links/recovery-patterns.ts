// The signs by which a scanner finds its place again in a broken header. Each is sticky and bounded: see
// `LineCursor.sees`.

const gap = String.raw`\s{0,32}`;
const linkStart = String.raw`(?:<|&lt;|https?://|\.{0,2}/|\?)`;
const assignment = String.raw`[a-z][\w.*-]{0,63}${gap}=`;
const knownAssignment = String.raw`(?:rel${gap}[=:]|(?:rev|anchor|title\*?|type|media|hreflang)${gap}=)`;

function pattern(source: string): RegExp {
  return new RegExp(source, 'iy');
}

export const LINK_START = pattern(linkStart);

/** Looser than `LINK_START`, for where nothing but a link is expected. */
export const BARE_TARGET_START = pattern(String.raw`${linkStart}|https?:|[\w.~%-]{1,64}[/?]`);

export const PARAMETER_START = pattern(`${assignment}|${knownAssignment}`);

export const REL_PARAMETER = pattern(String.raw`[;,\s]${gap}rel${gap}[=:]`);

/** What may come after the ">" that really closes a target. */
export const AFTER_TARGET = pattern(String.raw`${gap}(?:[;,<]|$|${knownAssignment})|\s{32}`);

export const BARE_TARGET_END = pattern(
  String.raw`[<>]|;(?:\s|$)|[;,\s]${gap}${knownAssignment}|,(?:${gap}(?:<|$)|\s${gap}${linkStart})`,
);

/** Where a value ends when its closing quote is missing. */
export const NEXT_PART = pattern(
  String.raw`;${gap}${assignment}|[,;]${gap}(?:<|&lt;|https?://)|,${gap}${knownAssignment}`,
);

/** Where a value without quotes ends, even if the separator after it is missing. */
export const BARE_VALUE_END = pattern(
  String.raw`[;,<]|&lt;|\s(?:${assignment}|https?://[^\s;]{1,256};${gap}rel=)`,
);

/** What may come after the quote that really closes a value. */
export const AFTER_VALUE = pattern(
  String.raw`["'\]]{0,3}${gap}(?:[;,<]|&lt;|$)|${gap}(?:${assignment}|https?://)|\s${gap}${linkStart}|\s{32}`,
);
