import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Labelled } from './fields';

interface PairsProps {
  label: string;
  separator: string;
  example: string;
  pairs: Record<string, string> | undefined;
  onChange: (pairs: Record<string, string> | undefined) => void;
}

/** One pair a line. The text is kept as it was typed, since half a line is no pair yet. */
export function Pairs({ label, separator, example, pairs, onChange }: PairsProps): VNode {
  const [typed, setTyped] = useState('');
  const parse = (text: string): PairsProps['pairs'] => {
    const entries = text.split('\n').flatMap((line): [string, string][] => {
      const at = line.indexOf(separator[0]);
      return at > 0 ? [[line.slice(0, at).trim(), line.slice(at + 1).trim()]] : [];
    });
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  };
  const isCurrent = JSON.stringify(parse(typed)) === JSON.stringify(pairs);
  const value = isCurrent
    ? typed
    : Object.entries(pairs ?? {})
        .map((pair) => pair.join(separator))
        .join('\n');
  return (
    <TextArea
      label={label}
      example={example}
      value={value}
      onChange={(text) => {
        setTyped(text);
        onChange(parse(text));
      }}
    />
  );
}

export function TextArea({
  label,
  example,
  value,
  onChange,
}: {
  label: string;
  example: string;
  value: string;
  onChange: (text: string) => void;
}): VNode {
  return (
    <Labelled label={label}>
      <textarea
        aria-label={label}
        rows={2}
        spellcheck={false}
        placeholder={example}
        value={value}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
    </Labelled>
  );
}
