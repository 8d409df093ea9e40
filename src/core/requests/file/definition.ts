import * as v from 'valibot';
import { listed } from '../../base/wording';
import { presets } from '../../presets/presets';
import { strategiesWith } from '../../strategies/catalogue';
import { type PaginationOption, STRATEGIES, paginationOptions } from '../../strategies/options';
import { MAX_PARALLEL } from '../request';
import { authDefinition } from './auth-keys';
import { described, optional, scalar, texts, wholeNumber } from './key-schemas';

export const FILE_VERSION = 1;

function optionValue({ kind }: PaginationOption): v.GenericSchema<string | number | boolean> {
  if (typeof kind !== 'string') return v.picklist(kind);
  if (kind === 'number') return wholeNumber(0, 1);
  return kind === 'switch' ? v.boolean() : v.string();
}

const next = v.strictObject({
  url: optional(v.string(), 'Replaces the URL. One placeholder alone is taken as a link.'),
  method: optional(v.picklist(['GET', 'POST']), 'Replaces the method.'),
  query: optional(texts, 'Query parameters that lie over those of the URL.'),
  headers: optional(texts, "Headers that lie over the first request's."),
  body: optional(v.unknown(), 'Replaces the body: text, or a structure that is sent as JSON.'),
  fields: optional(texts, 'Paths in the JSON body, and the values that lie over them.'),
  params_from: optional(v.string(), "The path of an object whose members are the next request's parameters."),
});

const pagination = v.strictObject({
  next: optional(
    next,
    'The next request, for the strategy custom. {{body:path}}, {{header:name}} and {{last:field}} stand for values of the last response.',
  ),
  strategy: optional(v.picklist(STRATEGIES), 'How the next page is found; auto by default.'),
  type: optional(v.picklist(['nav']), 'nav is short for the strategy link_header, header Link and rel next.'),
  ...Object.fromEntries(
    paginationOptions.map((option) => [
      option.name,
      optional(optionValue(option), `${option.description} For ${listed(strategiesWith(option.key))}.`),
    ]),
  ),
});

const tls = v.strictObject({
  insecure: optional(v.boolean(), "Skips the checks of the server's certificate."),
  ca: optional(v.string(), 'A file of certificates to trust too, relative to this file.'),
  cert: optional(v.string(), 'A client certificate, PEM or PKCS #12, relative to this file.'),
  key: optional(v.string(), "The client certificate's key, relative to this file."),
  passphrase: optional(v.string(), "The key's passphrase, or better {{env:NAME}} or {{secret:name}}."),
});

const request = v.strictObject({
  url: described(
    v.string(),
    'The first page. Here and in any other text, {{env:NAME}} and {{secret:name}} are filled in. {{walk:offset}} and {{walk:page}} count along.',
  ),
  method: optional(v.string(), 'GET by default, or POST with a body.'),
  headers: optional(
    v.record(v.string(), v.union([...scalar.options, v.array(scalar)])),
    'Header names and their values. A list repeats the header.',
  ),
  body: optional(v.unknown(), 'Text that is sent as it is, or a structure that is sent as JSON.'),
  auth: optional(authDefinition, 'Credentials, or how to get and renew them.'),
  pagination: optional(
    v.union([v.picklist([...STRATEGIES, 'nav']), pagination]),
    'How the API pages: a strategy, or a strategy and its options. What is left out is detected.',
  ),
  items: optional(
    v.union([v.string(), v.array(v.string())]),
    'Where the items are, such as data.items or entry[*].resource. Several lists are taken in this order on each page.',
  ),
  id: optional(v.string(), 'The field that tells items apart.'),
  total: optional(
    v.string(),
    'Where the total is stated: a body path, or header:Name. none says that there is no total to go by.',
  ),
  carry: optional(
    v.union([v.string(), v.array(v.string())]),
    'Query parameters to put back into next links that drop them.',
  ),
  other_origin: optional(
    v.picklist(['keep', 'anonymous']),
    "For a next link to another origin: keep the first request's origin, or go without credentials.",
  ),
  page_size: optional(
    v.union([wholeNumber(1, 1_000_000), v.picklist(['max'])]),
    'How many items to ask for on a page. max finds the most that the server gives.',
  ),
  repeatable: optional(
    v.boolean(),
    'The request only reads, whatever it looks like, so it may be sent again.',
  ),
  delay_ms: optional(wholeNumber(0, 3_600_000), 'Milliseconds to wait between pages.'),
  parallel: optional(wholeNumber(1, MAX_PARALLEL), 'How many numbered pages to fetch at once.'),
  preset: optional(
    v.picklist(presets.map(({ name }) => name)),
    'The preset whose columns, masking and advice apply, such as gitguardian.',
  ),
  tls: optional(tls, 'Certificates.'),
});

export type RequestKeys = v.InferOutput<typeof request> & { each?: string | EachKeys };
export type EachKeys = RequestKeys & { include?: string | string[]; as?: string; skip?: number | number[] };

const eachKeys: v.GenericSchema<string | EachKeys> = v.union([
  v.string(),
  v.strictObject({
    ...request.entries,
    url: described(
      v.string(),
      "The list under an item. {{item:path}} stands for the item's value; alone, it is taken as a link.",
    ),
    include: optional(
      v.union([v.string(), v.array(v.string())]),
      "The parent's fields that each child gains as _parent.",
    ),
    as: optional(v.string(), 'The result is the parents, each with its children under this key.'),
    skip: optional(
      v.union([wholeNumber(400, 599), v.array(wholeNumber(400, 599))]),
      'Statuses that mean "no children".',
    ),
    each: optional(
      v.lazy(() => eachKeys),
      'A request for each of these children in turn.',
    ),
  }),
]);

/** What a request file may hold. It validates a file, and schema/request.schema.json is made from it. */
export const requestFile = v.strictObject({
  $schema: optional(v.string(), 'The JSON Schema that an editor checks this file against.'),
  version: optional(wholeNumber(FILE_VERSION, FILE_VERSION), 'The version of this file format.'),
  ...request.entries,
  each: optional(
    v.lazy(() => eachKeys),
    'A request for each item, with its own paging.',
  ),
});

export type RequestFile = v.InferOutput<typeof requestFile>;
