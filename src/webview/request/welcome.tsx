import type { VNode } from 'preact';
import type { WelcomeView } from '../../protocol';
import { callHost } from '../host';
import { Button, Icon } from '../parts/controls';

export function Welcome({ welcome: { presets, recents } }: { welcome: WelcomeView }): VNode {
  return (
    <div class="welcome">
      <p>
        Enter the URL of a paginated API, or paste a cURL command. Pagewalk works out how it pages, and tells
        you whether you got everything.
      </p>
      <h2>Start</h2>
      <Button look="link" icon="beaker" label="Try the demo" onPress={() => callHost('openDemo', 0)} />
      {presets.map(({ name, title }) => (
        <Button
          look="link"
          icon="plug"
          label={title}
          hint={`Preview ${title}`}
          onPress={() => callHost('openPreset', name)}
        />
      ))}
      {recents.length > 0 && <h2>Recent</h2>}
      {recents.map((label, index) => (
        <Recent label={label} onOpen={() => callHost('openRecent', index)} />
      ))}
    </div>
  );
}

/** A link and no button, so that a URL such as /sends or /exports is never taken for the panel's own Send or Export. */
function Recent({ label, onOpen }: { label: string; onOpen: () => void }): VNode {
  return (
    <button
      type="button"
      role="link"
      class="link"
      title={label}
      onClick={({ detail: clicks }) => clicks < 2 && onOpen()}
    >
      <Icon name="history" />
      <span class="label">{label}</span>
    </button>
  );
}
