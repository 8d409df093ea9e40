import type { VNode } from 'preact';
import { type RequestOption, isList } from '../../core/requests/options';
import type { Each } from '../../core/requests/request';
import { useState } from 'preact/hooks';
import { Check, Choice, Field } from '../parts/fields';
import { submit } from './form';

interface Props {
  option: RequestOption;
  request: Each;
  change: (part: Partial<Each>) => void;
}

/** The field for one row of the table of options. */
export function OptionField({ option, request, change }: Props): VNode | null {
  const { key, value, description: hint, field } = option;
  // Half of a list or a word is no value yet, so the text is kept for as long as it reads as the request's.
  const [typed, setTyped] = useState('');
  if (!field) return null;
  const current = request[key];
  const set = (fresh: unknown): void => change({ [key]: fresh || undefined });
  if (value.type === 'switch')
    return <Check label={field.label} hint={hint} checked={Boolean(current)} onChange={set} />;
  if (value.type === 'choice')
    return (
      <Choice
        label={field.label}
        value={String(current ?? '')}
        options={[['', field.blank ?? ''], ...Object.entries(value.choices)]}
        onChange={set}
      />
    );
  const isAsTyped = String(readValue(option, typed) ?? '') === String(current ?? '');
  return (
    <Field
      label={field.label}
      hint={isList(option) ? `${hint} Separate them with commas.` : hint}
      placeholder={field.blank}
      value={isAsTyped ? typed : [current ?? []].flat().join(', ')}
      onEnter={submit}
      onChange={(text) => {
        setTyped(text);
        set(readValue(option, text));
      }}
    />
  );
}

function readValue(option: RequestOption, text: string): string | number | (string | number)[] | undefined {
  const { value } = option;
  const read = (part: string): (string | number)[] => {
    if (part === '' || value.type !== 'number') return part === '' ? [] : [part];
    if (value.word?.startsWith(part.toLowerCase())) return [value.word];
    const number = Math.min(value.most, Number(part.replace(/\D/g, '')));
    return number > 0 && number >= value.least ? [number] : [];
  };
  const values = (isList(option) ? text.split(',') : [text]).flatMap((part) => read(part.trim()));
  return isList(option) && values.length > 0 ? values : values.at(0);
}
