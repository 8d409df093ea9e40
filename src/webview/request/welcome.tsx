import type { VNode } from 'preact';
import type { WelcomeView } from '../../protocol';
import { tell } from '../host';
import { Button } from '../parts/controls';

export function Welcome({ welcome: { presets, recents } }: { welcome: WelcomeView }): VNode {
  return (
    <div class="welcome">
      <p>
        Enter the URL of a paginated API, or paste a cURL command. Pagewalk works out how it pages, and tells
        you whether you got everything.
      </p>
      <h2>Start</h2>
      <Button look="link" icon="beaker" label="Try the demo" onPress={() => tell('openDemo', 0)} />
      {presets.map(({ name, title }) => (
        <Button
          look="link"
          icon="plug"
          label={title}
          hint={`Preview ${title}`}
          onPress={() => tell('openPreset', name)}
        />
      ))}
      {recents.length > 0 && <h2>Recent</h2>}
      {recents.map((label, index) => (
        <Button
          look="link"
          icon="history"
          label={label}
          hint={label}
          onPress={() => tell('openRecent', index)}
        />
      ))}
    </div>
  );
}
