import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';

/** Starts the workload server, which ends with this process. */
export async function startWorkloads(): Promise<string> {
  const server = spawn(process.execPath, [join(__dirname, 'server.mjs')], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const [line] = await once(server.stdout, 'data');
  server.stdout.destroy();
  server.unref();
  (server.stdin as unknown as { unref(): void }).unref();
  return String(line).trim();
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function heading(title: string): void {
  console.log(
    `\n${title} (Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0].model.trim()})`,
  );
}
