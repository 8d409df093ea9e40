import type { ComponentChildren, VNode } from 'preact';
import { useId } from 'preact/hooks';

interface InputProps {
  label: string;
  value: string | undefined;
  onChange: (value: string) => void;
  onEnter?: () => void;
  placeholder?: string;
  secret?: boolean;
  hint?: string;
  suggestions?: readonly string[];
}

/** An input whose label is for screen readers alone. */
export function Input({
  label,
  value = '',
  onChange,
  onEnter,
  placeholder,
  secret,
  hint,
  suggestions,
}: InputProps): VNode {
  const id = useId();
  // A placeholder for a variable is no secret, and is easier to check when it can be read.
  const masked = secret && !/^(\w+ )?\{\{[^{}]*\}\}$/.test(value);
  return (
    <>
      <input
        {...(masked ? { type: 'password' } : { type: 'text', list: suggestions && id })}
        aria-label={label}
        title={hint}
        value={value}
        placeholder={placeholder}
        spellcheck={false}
        autocomplete="off"
        onInput={(event) => onChange(event.currentTarget.value)}
        onKeyDown={(event) => isEnter(event) && onEnter?.()}
      />
      {suggestions && (
        <datalist id={id}>
          {suggestions.map((suggestion) => (
            <option value={suggestion} />
          ))}
        </datalist>
      )}
    </>
  );
}

export function Labelled({ label, children }: { label: string; children: ComponentChildren }): VNode {
  return (
    <label class="field">
      <span>{label}</span>
      {children}
    </label>
  );
}

export function Field(props: InputProps): VNode {
  return (
    <Labelled label={props.label}>
      <Input {...props} />
    </Labelled>
  );
}

interface SelectProps<Value extends string> {
  label: string;
  value: Value;
  options: readonly (readonly [value: Value, text: string])[];
  onChange: (value: Value) => void;
  hint?: string;
}

export function Select<Value extends string>({
  label,
  value,
  options,
  onChange,
  hint,
}: SelectProps<Value>): VNode {
  return (
    <select
      aria-label={label}
      title={hint}
      value={value}
      onChange={(event) => onChange(event.currentTarget.value as Value)}
    >
      {options.map(([option, text]) => (
        <option value={option}>{text}</option>
      ))}
    </select>
  );
}

export function Choice<Value extends string>(props: SelectProps<Value>): VNode {
  return (
    <Labelled label={props.label}>
      <Select {...props} />
    </Labelled>
  );
}

interface CheckProps {
  label: string;
  checked: boolean | undefined;
  onChange: (checked: boolean) => void;
  hint?: string;
}

export function Check({ label, checked = false, onChange, hint }: CheckProps): VNode {
  return (
    <label class="check" title={hint}>
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.currentTarget.checked)} />
      {label}
    </label>
  );
}

/** With Ctrl or Cmd it is one of the editor's own key bindings, which must not run twice. */
export function isEnter({ key, isComposing, ctrlKey, metaKey }: KeyboardEvent): boolean {
  return key === 'Enter' && !isComposing && !ctrlKey && !metaKey;
}
