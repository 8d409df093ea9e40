import { randomUUID } from 'node:crypto';
import { percentEncoded } from '../../base/encodings';
import { didYouMean } from '../../base/nearest';
import { fileFault } from '../file-fault';
import { aroundPlaceholders } from '../variables/placeholder';
import type { Definition, Line } from './outline';

/** Variables that refer to each other can double at every step. */
const MAX_LENGTH = 1 << 22;
const MAX_DEPTH = 32;

const REFERENCE = /\{\{\s*(%?[$\p{L}_][^{}"]*)\}\}/gu;
const ENVIRONMENT = /^\$(?:(?:processEnv|dotenv)\s+(%?)|env\.)([\w.-]+)$/i;
const GENERATED: readonly [RegExp, () => string][] = [
  [/^\$(guid|uuid|random\.uuid)$/i, randomUUID],
  [/^\$timestamp$/i, () => String(Math.floor(Date.now() / 1000))],
  [/^\$(isoTimestamp|datetime iso8601)$/i, () => new Date().toISOString()],
];

/** Fills in the file's own variables for the request at `requestLine`, and rewrites those of the environment. */
export function substituter(
  definitions: readonly Definition[],
  requestLine: number,
  fileName: string,
  notes: Set<string>,
): (line: Line) => string {
  const values = new Map<Definition, string>();

  function substitute({ index, text }: Line, depth = 0): string {
    let length = text.length;
    return text.replace(REFERENCE, (whole, inner: string) => {
      const reference = inner.trim();
      if (/^(env|secret) *:/i.test(reference)) return whole;
      const value = reference.startsWith('$')
        ? systemValue(reference, index, depth)
        : reference.startsWith('%')
          ? aroundPlaceholders(fileValue(reference.slice(1), index, depth), percentEncoded)
          : fileValue(reference, index, depth);
      length += value.length;
      if (length > text.length + MAX_LENGTH) refuse(index, 'Its variables make this line too long to send.');
      return value;
    });
  }

  function fileValue(name: string, index: number, depth: number): string {
    const definition = definitionOf(name) ?? refuse(index, whyUndefined(name, definitions));
    if (depth > MAX_DEPTH) refuse(definition.index, `The variable ${name} is defined by way of itself.`);
    const value =
      values.get(definition) ?? substitute({ index: definition.index, text: definition.value }, depth + 1);
    if (value === '') refuse(definition.index, `The variable ${name} is empty. Give it a value.`);
    values.set(definition, value);
    return value;
  }

  function systemValue(reference: string, index: number, depth: number): string {
    const [, indirect, name] = ENVIRONMENT.exec(reference) ?? [];
    if (name) return `{{env:${indirect ? fileValue(name, index, depth) : name}}}`;
    const generate = GENERATED.find(([pattern]) => pattern.test(reference))?.[1];
    const word = /^\$[\w.]{0,40}/.exec(reference)?.[0] ?? '';
    if (!generate) {
      const near = didYouMean(
        word,
        ['$processEnv', '$dotenv'].filter((known) => known !== word),
      );
      refuse(
        index,
        `{{${word}}} cannot be filled in as it is written.${near} Write the value, or {{$processEnv NAME}}.`,
      );
    }
    notes.add(`{{${reference}}} is filled in once, and is the same for every page.`);
    return generate();
  }

  /** The nearest above the request, or else the first below it. */
  function definitionOf(name: string): Definition | undefined {
    const exact = definitions.filter((definition) => definition.name === name);
    const named =
      exact.length > 0
        ? exact
        : definitions.filter((other) => other.name.toLowerCase() === name.toLowerCase());
    return named.findLast(({ index }) => index < requestLine) ?? named.at(0);
  }

  function refuse(index: number, message: string): never {
    throw fileFault(fileName, index + 1, message);
  }

  return (line) => substitute(line);
}

function whyUndefined(name: string, definitions: readonly Definition[]): string {
  const request = /^([\w-]+)\.(?:response|request)\./.exec(name)?.[1];
  if (request)
    return `A variable takes its value from the request ${request}, which Pagewalk does not run. Write the value, or {{$processEnv NAME}}.`;
  if (!/^[\p{L}\w.-]{1,40}$/u.test(name)) return 'What stands in {{…}} is not the name of a variable.';
  const near = didYouMean(
    name,
    definitions.map((definition) => definition.name),
  );
  return `The variable ${name} is not defined in this file.${near} Add "@${name} = value", or write {{$processEnv NAME}}.`;
}
