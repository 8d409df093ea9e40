import { statSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'dotenv';
import { readTextFile } from '../../base/text-file';
import { foldersUpFrom } from './folders';

export interface Environment {
  get(name: string): string | undefined;
  names(): string[];
}

type Variables = Readonly<Record<string, string | undefined>>;

/** Reads `env`, then the `.env` of each folder in turn. A file is opened only when a name is not found before it. */
export function envLookup(folders: readonly string[], env: Variables): Environment {
  const files = new Map<string, Variables>();
  function* layers(): Generator<Variables, void> {
    yield env;
    for (const folder of folders) {
      const variables = files.get(folder) ?? readDotenv(join(folder, '.env'));
      files.set(folder, variables);
      yield variables;
    }
  }
  const names = (): string[] => [...new Set([...layers()].flatMap((layer) => Object.keys(layer)))];
  const exactly = (name: string): string | undefined => {
    let value: string | undefined;
    for (const layer of layers()) {
      // A line break comes along when a shell reads a value from a file with CRLF.
      if (Object.hasOwn(layer, name)) value = layer[name]?.replace(/[\r\n]+$/, '') ?? value;
      if (value) break;
    }
    return value;
  };
  const inAnotherCase = (name: string): string | undefined => {
    const alike = names().filter((other) => other.toLowerCase() === name.toLowerCase());
    return alike.length === 1 ? exactly(alike[0]) : undefined;
  };
  return { get: (name) => exactly(name) ?? inAnotherCase(name), names };
}

/** For `{{dotenv:NAME}}`. The files come first, so that an exported token cannot go in place of a file's. */
export function dotenvLookup(folders: readonly string[], env: Variables): Environment {
  const files = envLookup([...folders.slice(0, 1).flatMap(foldersUpFrom), ...folders.slice(1)], {});
  const exported = envLookup([], env);
  return {
    get: (name) => files.get(name) ?? exported.get(name),
    names: () => [...files.names(), ...exported.names()],
  };
}

function readDotenv(file: string): Variables {
  try {
    // A Python environment is often a folder of this name.
    if (statSync(file).isDirectory()) return {};
  } catch {
    return {};
  }
  return parse(readTextFile(file));
}
