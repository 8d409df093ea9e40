import type { Variable } from '../../requests/variables';

export interface EnvVariable {
  /** In the environment. */
  name: string;
  /** In a script. */
  constant: string;
  /** Where it is first needed, as in "the header Authorization". */
  place: string;
  /** What it held in the walk, where that can be told. It is never written. */
  value?: string;
  isSecret?: boolean;
}

/** Every shell has set these already, so a secret of such a name would be filled in with something else. */
const SYSTEM = /^(HOME|HOST|HOSTNAME|LANG|LOGNAME|MAIL|PATH|PWD|SHELL|TEMP|TERM|TMP|UID|USER|USERNAME)$/;
const SCRIPT_CONSTANTS = ['BODY', 'HEADERS', 'JSON', 'KNOWN_KEYS', 'ORIGIN', 'ORIGINS', 'START_URL', 'URL'];

/** Gives each placeholder and each typed secret a name of its own, valid in a shell and in both languages. */
export class EnvVariables {
  private readonly byPlaceholder = new Map<string, EnvVariable>();
  readonly all: EnvVariable[] = [];

  /** `reserved` are the names that the user has given to variables of their own. */
  constructor(private readonly reserved: readonly string[]) {}

  of({ kind, name }: Variable, place: string): EnvVariable {
    const key = `${kind}:${name}`;
    const word = name.replace(/\W/g, '_').replace(/^(?=\d)/, '_');
    const variable =
      this.byPlaceholder.get(key) ??
      (kind === 'env' && word === name ? this.add(name, place) : this.invent(word, place));
    this.byPlaceholder.set(key, variable);
    return variable;
  }

  /** For a secret that has no variable yet. */
  holding(value: string, label: string, place: string): EnvVariable {
    const known = this.all.find((variable) => variable.value === value);
    return known ?? Object.assign(this.invent(apiName(label), place), { value, isSecret: true });
  }

  private invent(word: string, place: string): EnvVariable {
    const stem = word.toUpperCase().replace(SYSTEM, 'API_$&');
    return this.add(unused(stem, [...this.reserved, ...this.all.map(({ name }) => name)]), place);
  }

  private add(name: string, place: string): EnvVariable {
    const taken = [...SCRIPT_CONSTANTS, ...this.all.map(({ constant }) => constant)];
    const variable = { name, constant: unused(name.toUpperCase(), taken), place };
    this.all.push(variable);
    return variable;
  }
}

/** `token` alone says too little in an environment. */
export function apiName(label: string): string {
  return `api_${label.replace(/\W+/g, '_').replace(/^api_?/i, '')}`;
}

function unused(stem: string, taken: readonly string[]): string {
  let name = stem;
  for (let count = 2; taken.includes(name); count++) name = `${stem}_${count}`;
  return name;
}
