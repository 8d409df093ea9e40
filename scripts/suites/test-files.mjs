import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { projectRoot } from '../setup/project-root.mjs';

/** The files with this ending under test/<folder>; given fragments, only those whose path holds one. */
export function testFiles(folder, ending, fragments = []) {
  const root = path.join(projectRoot, 'test', folder);
  if (!existsSync(root)) return [];
  return readdirSync(root, { recursive: true })
    .filter((file) => file.endsWith(ending))
    .sort()
    .map((file) => path.join(root, file))
    .filter((file) => fragments.length === 0 || fragments.some((fragment) => matches(file, fragment)));
}

function matches(file, fragment) {
  return (
    file === path.resolve(fragment) || path.relative(projectRoot, file).includes(path.normalize(fragment))
  );
}
