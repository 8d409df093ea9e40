import { PagewalkError } from '../../base/errors';
import type { TlsOptions } from '../../http/tls';
import { itemsAt, parsePath, valueAt } from '../../json/path';
import { calledBy } from '../layout';
import { loopOf } from '../loop/loop';
import { preamble, variablesOf } from '../preamble';
import type { Recipe } from '../recipe';
import { functionsFor } from './functions';
import { block, isPastDoubles, javaScript } from './syntax';

const IMPORTS = {
  createHash: "import { createHash } from 'node:crypto';",
  sleep: "import { setTimeout as sleep } from 'node:timers/promises';",
  isDeepStrictEqual: "import { isDeepStrictEqual } from 'node:util';",
};

const JSON_SCALAR = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi;

export function javaScriptModule(recipe: Recipe): string {
  const { sent, tls } = recipe.template;
  if (sent.body && /^(GET|HEAD)$/.test(sent.method))
    throw new PagewalkError(
      'cannot-generate',
      `fetch cannot send a body with ${sent.method}. Use POST if the API takes it, or copy the walk as Python.`,
    );
  const isExact = holdsLargeIntegers(recipe);
  const code = javaScript(isExact);
  const loop = loopOf(recipe, code);
  const variables = variablesOf(recipe).map(({ name, constant }) =>
    code.constant(constant, `env(${code.text(name)})`),
  );
  const definitions = [
    variables.join('\n'),
    loop.constants.join('\n'),
    block('export async function* fetchItems()', loop.statements),
  ];
  const main = [
    'const all = [];',
    'for await (const item of fetchItems()) all.push(item);',
    `console.log(${isExact ? 'printJson(all)' : 'JSON.stringify(all, null, 2)'});`,
  ].join('\n');
  const own = [...definitions, main].join('\n');
  const head = preamble(recipe, 'Needs Node 20 or later. Save it as an .mjs file.', tlsNotes(tls));
  const sections = [
    head.map((line) => code.comment(line)).join('\n'),
    calledBy(own, IMPORTS).sort().join('\n'),
    ...definitions,
    ...calledBy(own, functionsFor(loop)),
    main,
  ];
  return `${sections.filter(Boolean).join('\n\n')}\n`;
}

/** Looks in all that the script prints or sends back: the items, the cursor or link, and the request's body. */
function holdsLargeIntegers({ samples, template, pagination, walk }: Recipe): boolean {
  const holdsOne = (json = ''): boolean =>
    /\d{16}/.test(json) && (json.match(JSON_SCALAR) ?? []).some(isPastDoubles);
  const items = parsePath(walk.plan.items ?? '$');
  return (
    holdsOne(template.sent.body) ||
    samples.some(
      ({ root }) =>
        root &&
        holdsOne(root.raw) &&
        ((pagination.path && holdsOne(valueAt(root, parsePath(pagination.path))?.raw)) ||
          [...itemsAt(root, items)].some(({ raw }) => holdsOne(raw))),
    )
  );
}

function tlsNotes({ insecure, ca, cert }: TlsOptions): string[] {
  const steps = [
    insecure && 'set NODE_TLS_REJECT_UNAUTHORIZED=0 to skip the certificate checks',
    ca && 'name the CA file in NODE_EXTRA_CA_CERTS',
    cert && "pass the client certificate in an Agent from undici, as fetch's dispatcher",
  ].filter(Boolean);
  return steps.length > 0 ? [`fetch has no TLS options: ${steps.join('; ')}.`] : [];
}
