import type { VNode } from 'preact';
import { tell } from '../host';
import { Button } from '../parts/controls';

export function Welcome(): VNode {
  return (
    <div class="welcome">
      <p>
        Enter the URL of a paginated API. Pagewalk works out how it pages, and tells you whether you got
        everything.
      </p>
      <h2>Start</h2>
      <Button look="link" icon="beaker" label="Try the demo" onPress={() => tell('openDemo', 0)} />
    </div>
  );
}
