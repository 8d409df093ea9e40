import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { bin, version } from '../../../package.json';
import { temporaryFolder } from '../../support/cleanup';

describe('The built command line', () => {
  it('runs on its own, away from the checkout and its node_modules', () => {
    const folder = temporaryFolder();
    cpSync(join(__dirname, '../../..', bin.pagewalk), join(folder, 'cli.js'));
    const run = (...args: string[]) =>
      execFileSync(process.execPath, ['cli.js', ...args], { cwd: folder, encoding: 'utf8' });
    assert.equal(run('--version'), `${version}\n`);
    assert.equal(run('links', '</a>; rel=next'), 'next  /a\n');
  });
});
