import { execFileSync } from 'node:child_process';

/** The ids of the extension hosts in one editor's process group, and of no other editor's. */
export function extensionHostsOf(group: number): number[] {
  return execFileSync('ps', ['-A', '-ww', '-o', 'pid=,pgid=,args='], {
    encoding: 'utf8',
    maxBuffer: Infinity,
  })
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, pgid, ...args]) => Number(pgid) === group && args.includes('--type=extensionHost'))
    .map(([pid]) => Number(pid));
}
