import * as v from 'valibot';

type Described<Value> = v.GenericSchema<Value>;

export function described<Value>(schema: v.GenericSchema<Value>, description: string): Described<Value> {
  return v.pipe(schema, v.description(description));
}

export function optional<Value>(
  schema: v.GenericSchema<Value>,
  description: string,
): v.OptionalSchema<Described<Value>, undefined> {
  return v.optional(described(schema, description));
}

export function wholeNumber(least: number, most: number): v.GenericSchema<number> {
  const wanted = least === most ? String(least) : `a whole number from ${least} to ${most}`;
  return v.pipe(v.number(wanted), v.integer(wanted), v.minValue(least, wanted), v.maxValue(most, wanted));
}

/** A number or a boolean is listed so that an editor does not flag it. It is read as the text that was typed. */
export const scalar = v.union([v.string(), v.number(), v.boolean()]);

export const texts = v.record(v.string(), scalar);
