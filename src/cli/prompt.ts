import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { isSecretName } from '../core/base/secret-names';
import { type Arguments, badUsage } from './arguments';

/** The value of a `# @prompt` variable, from --var or else from the terminal. */
export async function promptedValue(args: Arguments, name: string): Promise<string> {
  const given = args.all('var').findLast((pair) => pair.startsWith(`${name}=`));
  if (given !== undefined) return given.slice(name.length + 1);
  const missing = badUsage(`The request asks for ${name}. Give it with --var ${name}=VALUE.`);
  if (!process.stdin.isTTY || !process.stderr.isTTY) throw missing;

  const hidden = isSecretName(name) || /^pass/i.test(name);
  const output = hidden ? new Writable({ write: (_chunk, _encoding, done): void => done() }) : process.stderr;
  const lines = createInterface({ input: process.stdin, output, terminal: true, prompt: `${name}: ` });
  if (hidden) process.stderr.write(`${name}: `);
  lines.prompt();
  try {
    for await (const line of lines) return line;
    throw missing;
  } finally {
    lines.close();
    if (hidden) process.stderr.write('\n');
  }
}
