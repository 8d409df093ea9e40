import assert from 'node:assert/strict';
import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { heading, median, startWorkloads } from './measuring';
import { FIRST_ID, cli, output, timed } from './processes';

const ROUNDS = Number(process.env.ROUNDS ?? 3);

async function measure(title: string, url: string, count: number, flags: string[] = []): Promise<void> {
  if (!title.includes(process.env.ONLY ?? '')) return;
  const node = [process.execPath, '--require', join(__dirname, 'peak-memory.js')];
  const runs = [];
  for (let round = 0; round < ROUNDS; round++) {
    runs.push(await timed([...node, cli, 'get', url, '--max-pages', '100000', ...flags]));
    let id = FIRST_ID;
    for await (const line of createInterface(createReadStream(output)))
      if (line.length > 1) assert.equal(/^\{"id":"?(\d+)/.exec(line)?.[1], String(id++));
    assert.equal(id, FIRST_ID + count);
  }
  const peak = Math.max(...runs.map(({ stderr }) => Number(/peak-kB (\d+)/.exec(stderr)![1])));
  console.log(
    `  ${title}: ${median(runs.map(({ ms }) => ms)).toFixed(0)} ms, ${(peak / 1024).toFixed(0)} MB at peak`,
  );
}

async function main(): Promise<void> {
  const origin = await startWorkloads();
  heading(`The median time and the highest peak of ${ROUNDS} rounds`);
  await measure('100,000 items of 1 kB', `${origin}/numbered?n=1000`, 100_000);
  await measure('1,000,000 items of 1 kB', `${origin}/numbered?n=10000`, 1_000_000);
  await measure(
    '20,000 pages of 100 small items, with 20 more headers each',
    `${origin}/numbered?n=20000&kind=small&headers=20`,
    2_000_000,
  );
  await measure('100,000 XML items of 1 kB', `${origin}/xml?n=100`, 100_000);
  const each = (query: string, parallel: number) => [
    '--each',
    `${origin}/children?of={{item:id}}${query}`,
    '--parallel',
    String(parallel),
  ];
  await measure('10,000 parents with two child pages each', `${origin}/numbered?n=100`, 40_000, each('', 8));
  for (const parallel of [1, 8])
    await measure(
      `200 such parents at 50 ms, ${parallel} at once`,
      `${origin}/numbered?n=2&head_ms=50`,
      800,
      each('&head_ms=50', parallel),
    );
}

void main();
