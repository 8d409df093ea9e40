import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { heading, median, startWorkloads } from './measuring';
import { FIRST_ID, cli, env, output, timed } from './processes';

const ROUNDS = 3;
const hasGh = spawnSync('gh', ['--version'], { env }).status === 0;

async function compare(title: string, url: string, count: number, flags: string[] = []): Promise<void> {
  const peer = (name: string) => [process.execPath, join(__dirname, `peers/${name}.mjs`), url];
  const clients = {
    Pagewalk: [process.execPath, cli, 'get', url, ...flags],
    got: peer('got'),
    octokit: peer('octokit'),
    'undici loop': peer('undici'),
    ...(hasGh && { gh: ['gh', 'api', '--paginate', url] }),
  };
  const times = new Map(Object.keys(clients).map((name) => [name, [] as number[]]));
  let expected: string | undefined;
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, command] of Object.entries(clients)) {
      times.get(name)!.push((await timed(command)).ms);
      // Older versions of gh print one array a page.
      const items: { id: number }[] = JSON.parse(readFileSync(output, 'utf8').replaceAll('}][{', '},{'));
      assert.ok(
        items.length === count && items.every(({ id }, index) => id === FIRST_ID + index),
        `${name} lost items.`,
      );
      assert.ok(JSON.stringify(items) === (expected ??= JSON.stringify(items)), `${name} changed a value.`);
    }
  }
  const own = median(times.get('Pagewalk')!);
  console.log(`\n${title}`);
  for (const [name, values] of times) {
    const range = `${Math.min(...values).toFixed(0)} to ${Math.max(...values).toFixed(0)}`;
    console.log(
      `  ${name.padEnd(12)} ${median(values).toFixed(0).padStart(6)} ms  ${(median(values) / own).toFixed(2)}×  (${range})`,
    );
  }
}

async function main(): Promise<void> {
  const origin = await startWorkloads();
  heading(`Whole processes: the median of ${ROUNDS} rounds, and that as a multiple of Pagewalk's`);
  if (!hasGh) console.log('gh is not installed, so it is left out.');
  await compare('1,000 pages of 100 items of 1 kB, no latency', `${origin}/numbered?n=1000`, 100_000);
  await compare(
    'The same, with nested objects and escaped strings',
    `${origin}/numbered?n=1000&kind=nested`,
    100_000,
  );
  await compare(
    '100 pages by opaque cursor: 40 ms to the headers, 40 ms more for the body',
    `${origin}/cursor?n=100&head_ms=40&body_ms=40`,
    10_000,
  );
  await compare(
    '30 pages by opaque cursor: headers and body together after 80 ms',
    `${origin}/cursor?n=30&head_ms=80`,
    3000,
  );
  await compare(
    '100 numbered pages, 80 ms each, --parallel 8',
    `${origin}/numbered?n=100&head_ms=80`,
    10_000,
    ['--parallel', '8'],
  );
}

void main();
