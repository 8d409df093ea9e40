import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, createReadStream, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { heading, median, startWorkloads } from './measuring';

const ROUNDS = 3;
const FIRST_ID = 100_000_000;
const folder = mkdtempSync(join(tmpdir(), 'pagewalk-bench-'));
const output = join(folder, 'output');
const cli = join(__dirname, '../../dist/cli.js');
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/_proxy$|^(GH|GITHUB)_/i.test(name))),
  // gh wants a token for any host, and must not look for updates.
  ...{ GH_TOKEN: 'unused', GH_NO_UPDATE_NOTIFIER: '1', GH_TELEMETRY: '0', GH_CONFIG_DIR: folder },
};
const hasGh = spawnSync('gh', ['--version'], { env }).status === 0;

/** Times one whole process, whose output goes to a file. */
async function timed([command, ...args]: string[]): Promise<{ ms: number; stderr: string }> {
  const file = openSync(output, 'w');
  const startedAt = performance.now();
  const child = spawn(command, args, { env, stdio: ['ignore', file, 'pipe'] });
  let stderr = '';
  child.stderr!.on('data', (text) => (stderr += text));
  const [code] = await once(child, 'close');
  const ms = performance.now() - startedAt;
  closeSync(file);
  assert.equal(code, 0, `${args.join(' ')} failed: ${stderr}`);
  return { ms, stderr };
}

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

async function scale(origin: string, pages: number): Promise<number> {
  const flags = ['--max-pages', String(pages)];
  const runs = [];
  for (let round = 0; round < 3; round++) {
    runs.push(
      await timed([
        process.execPath,
        '--require',
        join(__dirname, 'peak-memory.js'),
        cli,
        'get',
        `${origin}/numbered?n=${pages}`,
        ...flags,
      ]),
    );
    let id = FIRST_ID;
    for await (const line of createInterface(createReadStream(output)))
      if (line.length > 1) assert.ok(line.startsWith(`{"id":${id++},`));
    assert.equal(id, FIRST_ID + pages * 100);
  }
  const ms = median(runs.map((run) => run.ms));
  const peak = Math.max(...runs.map(({ stderr }) => Number(/peak-kB (\d+)/.exec(stderr)![1])));
  console.log(
    `  ${(pages * 100).toLocaleString('en').padStart(9)} items ${ms.toFixed(0).padStart(6)} ms, ${(peak / 1024).toFixed(0)} MB at peak`,
  );
  return ms;
}

async function main(): Promise<void> {
  const origin = await startWorkloads();
  heading(`Whole processes: the median of ${ROUNDS} rounds, and that as a multiple of Pagewalk's`);
  if (!hasGh) console.log('gh is not installed, so it is left out.');
  await compare('1,000 pages of 100 items of 1 kB, no latency', `${origin}/numbered?n=1000`, 100_000);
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
  console.log('\nScale');
  const [small, large] = [await scale(origin, 1000), await scale(origin, 10_000)];
  console.log(`  Ten times the items take ${(large / small).toFixed(1)}× the time.`);
}

void main();
