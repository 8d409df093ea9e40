import { randomInt } from 'node:crypto';
import { asItIs, jsonEscaped, pathEncoded, percentEncoded, xmlEscaped } from '../../base/encodings';
import type { EnvVariable } from './env-variables';

export const encoders = {
  none: asItIs,
  percent: percentEncoded,
  path: pathEncoded,
  json: jsonEscaped,
  xml: xmlEscaped,
};
export type Encoding = keyof typeof encoders;

/** A place in a text that the generated code fills in when it runs. */
export interface Slot {
  /** An expression of the generated language. */
  code: string;
  encoding?: Encoding;
  variable?: EnvVariable;
}

export type Part = string | Slot;

/**
 * Stands a run of digits in for each slot. Digits are valid anywhere in a URL, a header and JSON, so the walk's
 * own splicing works on a marked text. They are random, so that no server can write one into a link.
 */
export class Slots {
  /** The variables of the texts that were taken apart. */
  readonly used = new Set<EnvVariable>();
  private readonly slots: Slot[] = [];
  /** Only its first digit is a nine, so the digits before a mark cannot be taken for its start. */
  private readonly prefix = `9${randomInt(9 ** 9, 9 ** 10).toString(9)}`;
  private readonly marks = new RegExp(`(${this.prefix}\\d{4})`);

  mark(slot: Slot): string {
    return this.prefix + String(this.slots.push(slot) - 1).padStart(4, '0');
  }

  variable(variable: EnvVariable, encoding: Encoding): string {
    return this.mark({ code: variable.constant, encoding, variable });
  }

  isMarked(text: string): boolean {
    return this.marks.test(text);
  }

  /** Changes the text around the marks. */
  around(text: string, change: (literal: string) => string): string {
    const pieces = text.split(this.marks);
    return pieces.map((piece, index) => (index % 2 === 0 ? change(piece) : piece)).join('');
  }

  parts(text: string): Part[] {
    return text.split(this.marks).flatMap((piece, index): Part | Part[] => {
      if (index % 2 === 0) return piece || [];
      const slot = this.slots[Number(piece.slice(this.prefix.length))];
      if (slot.variable) this.used.add(slot.variable);
      return slot;
    });
  }
}
