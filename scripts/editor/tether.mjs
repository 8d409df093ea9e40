// Leads the process group of the program in its arguments, and ends that group when its own input closes.
// The input closes however the starting process ends, so even a killed test run leaves no editor behind.
import { spawn } from 'node:child_process';

const [program, ...args] = process.argv.slice(2);
const endGroup = () => process.kill(-process.pid, 'SIGKILL');

spawn(program, args, { stdio: ['ignore', 'inherit', 'inherit'] }).on('exit', endGroup);
process.stdin.on('close', endGroup).resume();
