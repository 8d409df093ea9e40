/** A size under one of these names is a page's in a response too. `count` there may be what came, and `max_keys` a quota. */
const STATED_SIZE =
  /^(limit|(items|results|hits|records|rows|entries|elements|objects)?perpage|page(size|len|length|limit)|maxresults)$/;

/** The words by which APIs name things. Each pattern is matched against a `folded` name. */
export const words = {
  list: /^(data|items|results?|records|values?|entr(y|ies)|rows|hits|nodes|edges|features|children|content|elements|(hydra)?member|list|resources|docs|documents|objects|collection|payload|matches)$/,
  /** Lists that stand beside the items, and are the items only when there is nothing else. */
  beside:
    /^(warnings?|messages|notices|alerts|included|includes|linked|embeds|sideloads?|related|facets?|aggregations|aggs|filters|columns|fields|headers|sort|order|orderby|breadcrumbs|suggestions|debug|extensions|scopes|permissions|actions|options|ads|promoted|featured|pinned|pages|missing|deleted)$/,
  neverList: /^(errors?|links?|schemas|context|curies|bbox)$/,
  /** Objects that describe the response. */
  envelope:
    /^(meta|metadata|responsemetadata|pagination|paging|pager|pageinfo|page|pages|resultinfo|info|cursors?|links|navigation|nav|(hydra)?view)$/,
  paging: /next|cursor|continu|more|^(total|page|paging|pagination|offset|limit|links|meta)|(token|count)$/,
  id: /^(id|uuid|guid|gid|sid|uid|objectid|pk|identifier|sha|arn)$/,
  total:
    /^(total(available|matching|num(ber)?(of)?)?(size|elements|entries|hits|matches|found|docs|objects|(items?|results?|records?|rows?)?(count)?)|(odatacount|hydratotalitems|numfound|nbhits|numbermatched|recordsfiltered|fullcount|completelistsize|found|grandtotal)|(items?|records?|results?|rows?|count|num)total)$/,
  totalHeader:
    /^x?(wp|pagination|paging|result|records?)?(total(count|items|results|records|entries|elements)?|itemcount)$|^[a-z]{2,5}hits$/,
  totalPages:
    /^x?(wp|pagination)?(totalpages?(count)?|pages?count|pagestotal|n(um|b|umberof)pages|pages|lastpage|maxpages?)$/,
  statedSize: STATED_SIZE,
  pageSize: either(
    STATED_SIZE,
    /^(per|size|max(resultcount|items|records|count|keys|pagesize|rows)?|resultrecordcount|top|take|first|n|count|rows|(items|results|hits|records)page|batch(size)?|length|pagecount)$/,
  ),
  nextLink: /^(odata|hydra)?next(page|records)?(url|uri|link|href)?$/,
  /** Fields that tell how a request went. */
  outcome: /(status|code|success|succeeded)$|^(stat|ok|result|ret|err(or|no)?)$/,
  message: /(message|msg)$/,
} as const;

function either(...patterns: RegExp[]): RegExp {
  return new RegExp(patterns.map(({ source }) => source).join('|'));
}

/** A message that is an end in so many words. */
export const SAYS_END =
  /\bno (more|further|matching|results?|records?|items?)\b|(?<!unexpected )\bend of\b|^\s*0 \w+\.?\s*$|(\bno data|^\s*(0|no) (?!token|session|auth|perm|access|key|cred)\w+s)( found\b| available\b|\.?\s*$)/i;
