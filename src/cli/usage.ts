import type { Flag } from './arguments';
import { demoFlags, diffFlags, getFlags, linksFlags } from './flags';

export function usage(): string {
  const groups = {
    ...getFlags,
    'pagewalk links': linksFlags,
    'pagewalk diff': diffFlags,
    'pagewalk demo': demoFlags,
  };
  return `Usage:
  pagewalk get <url | file> [options]    Fetch every page and print the items
  pagewalk links [options] <value>...    Read Link header values; - reads the output of curl -i
  pagewalk diff <snapshot> <snapshot>    Compare the items of two snapshots
  pagewalk demo                          Serve the demo API on loopback

${Object.entries(groups)
  .map(([title, flags]) => `${title}:\n${flags.map(line).join('\n')}`)
  .join('\n\n')}

get exits 0 when complete, unconfirmed or at a limit that you gave, 1 when the first page failed,
2 on bad usage or a bad file, 3 when incomplete or, with --strict, unconfirmed, and 4 on a --fail-on finding.
diff exits 0 for the same items, and 1 for different ones.
`;
}

function line({ name, short, value, help }: Flag): string {
  return `  ${`${short ? `-${short}, ` : ''}--${name} ${value ?? ''}`.padEnd(32)} ${help}`;
}
