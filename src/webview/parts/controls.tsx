import type { ComponentChildren, VNode } from 'preact';
import type { Severity } from '../../core/base/finding';

export function Icon({ name, class: extra = '' }: { name: string; class?: string }): VNode {
  return <span class={`codicon codicon-${name} ${extra}`} aria-hidden="true" />;
}

interface ButtonProps {
  label: string;
  onPress: () => void;
  icon?: string;
  enabled?: boolean;
  look?: 'primary' | 'secondary' | 'quiet' | 'link';
  hint?: string;
  expanded?: boolean;
  /** Whether each click of a double click counts. Elsewhere the second would send a POST again, or open two tabs. */
  repeats?: boolean;
}

/** A disabled button keeps the focus, so that pressing Next until the last page does not lose the user's place. */
export function Button({
  label,
  onPress,
  icon,
  enabled = true,
  look = 'secondary',
  hint,
  expanded,
  repeats = false,
}: ButtonProps): VNode {
  return (
    <button
      type="button"
      class={look}
      title={hint}
      aria-disabled={!enabled}
      aria-expanded={expanded}
      onClick={({ detail: clicks }) => enabled && (repeats || clicks < 2) && onPress()}
    >
      {icon && <Icon name={icon} />}
      <span class="label">{label}</span>
    </button>
  );
}

export function IconButton({
  icon,
  label,
  onPress,
  enabled = true,
  look = 'quiet',
  expanded,
  hint = label,
}: ButtonProps & { icon: string }): VNode {
  return (
    <button
      type="button"
      class={`${look} icon`}
      title={hint}
      aria-label={label}
      aria-disabled={!enabled}
      aria-expanded={expanded}
      onClick={() => enabled && onPress()}
    >
      <Icon name={icon} />
    </button>
  );
}

/** Our own messages, in which backticks enclose code. It all stays text. */
export function Prose({ text }: { text: string }): VNode {
  return <>{text.split(/`([^`]*)`/).map((part, index) => (index % 2 === 1 ? <code>{part}</code> : part))}</>;
}

export function Banner({
  severity,
  text,
  children,
}: {
  severity: Severity;
  text: string;
  children?: ComponentChildren;
}): VNode {
  return (
    <div class={`banner ${severity}`}>
      <Icon name={severity} class={`tone-${severity}`} />
      <p role={severity === 'info' ? undefined : 'alert'}>
        <Prose text={text} />
      </p>
      {children && <div class="actions">{children}</div>}
    </div>
  );
}

export function Note({ text }: { text: string }): VNode {
  return (
    <p class="note">
      <Prose text={text} />
    </p>
  );
}
