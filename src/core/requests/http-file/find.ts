import { outline } from './outline';

/** Each request of a .http file, by the line of its method and URL, which counts from 0. */
export function findHttpRequests(text: string): { line: number; name?: string }[] {
  return outline(text).blocks.flatMap(({ lines, name }) =>
    lines.length > 0 ? { line: lines[0].index, ...(name && { name }) } : [],
  );
}
