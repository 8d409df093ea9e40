import type { LineCursor } from './line-cursor';
import type { Span } from './problems';
import { LINK_START, PARAMETER_START, REL_PARAMETER } from './recovery-patterns';
import { type Parameter, scanParameter } from './scan-parameter';
import { type ScannedTarget, scanTarget } from './scan-target';

/** One target with its parameters: RFC 8288's link-value. */
export interface LinkValue extends Span {
  target: ScannedTarget;
  parameters: Parameter[];
}

/** What is left when a server sends a string or a list in its serialised form. */
const WRAPPER = /(?:\[\s?)?b?\\?["'](?=\s?<|&lt;|https?:|\/)|\[(?=<|https?:)/iy;
const WRAPPER_END = /["'\]\\]+/y;

/** Splits one field line into link-values, and logs each repair that this took. */
export function splitLine(cursor: LineCursor): LinkValue[] {
  const values: LinkValue[] = [];
  let afterNoise = false;
  let wrapped = false;
  for (;;) {
    if (cursor.take(/[\s,]+/y).includes(',')) afterNoise = false;
    if (cursor.done) return values;
    const start = cursor.position;
    if (cursor.take(/link:\s*/iy)) cursor.report('field-name', start);
    const wrapperStart = cursor.position;
    if (cursor.take(WRAPPER)) cursor.report('wrapped-value', wrapperStart);
    wrapped ||= cursor.position > wrapperStart;
    cursor.skipSpace();
    const target = scanTarget(cursor);
    if (target) {
      const parameters = scanParameters(cursor, wrapped, afterNoise);
      values.push({ target, parameters, ...cursor.span(start) });
    } else if (!cursor.done) {
      skipNoise(cursor);
    }
    afterNoise = !target;
  }
}

function scanParameters(cursor: LineCursor, wrapped: boolean, afterNoise: boolean): Parameter[] {
  const parameters: Parameter[] = [];
  let hasRel = false;
  for (;;) {
    if (wrapped) cursor.take(WRAPPER_END);
    const end = cursor.position;
    cursor.skipSpace();
    const at = cursor.position;
    const separator = cursor.take(/[;,]/y);
    cursor.skipSpace();

    if (separator === ',') {
      // After noise the order may be reversed (rel=prev; <a>, rel=next; <b>), and the rel be another link's.
      const foreign = afterNoise || (hasRel && cursor.sees(REL_PARAMETER, at));
      if (foreign || !cursor.sees(PARAMETER_START)) {
        cursor.position = end;
        return parameters;
      }
      cursor.report('comma-for-semicolon', at, at + 1);
    } else if (cursor.sees(/[;,]|$/y)) {
      if (!separator) return parameters;
      cursor.report('stray-semicolon', at, at + 1);
      continue;
    } else if (cursor.sees(LINK_START)) {
      cursor.report('missing-comma', at, at + 1);
      return parameters;
    }

    const start = cursor.position;
    const parameter = separator || cursor.sees(PARAMETER_START) ? scanParameter(cursor) : undefined;
    if (parameter) {
      if (!separator) cursor.report('missing-semicolon', start);
      parameters.push(parameter);
      hasRel ||= parameter.name === 'rel';
    } else {
      cursor.take(/[^][^\s;,<]*/y);
      cursor.report('unreadable-text', start);
      if (/next/i.test(cursor.since(start))) cursor.log.unreadable = true;
    }
  }
}

function skipNoise(cursor: LineCursor): void {
  const start = cursor.position;
  const noise = cursor.take(/[^][^,<]*/y);
  cursor.report('unreadable-text', start);
  const plainlyAnother = /\brel ?= ?["']?[a-z]{4}/i.test(noise) && !/next/i.test(noise);
  if (!plainlyAnother) cursor.log.unreadable = true;
}
