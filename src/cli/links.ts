import { endpointUrl } from '../core/http/url';
import { followable } from '../core/links/followable';
import type { LinkHeader } from '../core/links/link';
import { readLinks } from '../core/links/read';
import { Arguments, badUsage } from './arguments';
import { EXIT } from './exit-codes';
import { linksFlags } from './flags';
import { printable, say, standardOutput } from './terminal';

export async function links(argv: string[]): Promise<number> {
  const args = new Arguments(argv, linksFlags);
  if (args.positionals.length === 0)
    throw badUsage(`Give a Link header's value, such as '</items?page=2>; rel="next"'.`);
  const typedBase = args.text('base');
  const base = typedBase === undefined ? undefined : endpointUrl(typedBase);
  const header = readLinks(args.positionals, base);

  await standardOutput.write(
    Buffer.from(args.has('json') ? asJson(header, base) : printable(asTable(header))),
  );
  if (!args.has('json'))
    for (const { code, message, start } of header.problems) say(`${code} at ${start}: ${message}`);
  return EXIT.complete;
}

function asJson({ links, problems }: LinkHeader, base: string | undefined): string {
  const report = {
    links: links.map(({ rel, target, context, attributes }) => ({ rel, target, context, attributes })),
    next: followable(links, 'next', base)?.target ?? null,
    problems,
  };
  return `${JSON.stringify(report, null, 2)}\n`;
}

function asTable({ links }: LinkHeader): string {
  const width = links.reduce((widest, { rel }) => Math.max(widest, Math.min(rel.length, 16)), 0);
  const rows = links.map(({ rel, target, attributes, anchoredElsewhere, context }) => {
    const details = [...(anchoredElsewhere ? [{ name: 'anchor', value: context }] : []), ...attributes];
    return `${rel.padEnd(width)}  ${target}${details.map(({ name, value }) => `  ${name}=${JSON.stringify(value)}`).join('')}\n`;
  });
  return rows.join('');
}
