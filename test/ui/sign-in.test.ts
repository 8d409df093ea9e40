import assert from 'node:assert/strict';
import { openPanel, sharedEditor } from '../support/editor';
import { CLIENT, browse, startOidc } from '../support/oidc';

describe('Signing in', () => {
  it('goes through the browser once, and outlasts two-second tokens', async () => {
    const { api, tokenUrl, authorizeUrl, grants } = await startOidc();
    const editor = sharedEditor();
    const panel = await openPanel(editor);
    await panel.press('Auth');
    await panel.field('Auth type').selectOption('oauth2');
    await panel.field('Grant').selectOption('authorization_code');
    const values = {
      'Token URL': tokenUrl,
      'Authorize URL': authorizeUrl,
      'Client id': CLIENT.clientId,
      'Client secret': CLIENT.clientSecret,
      Scope: 'openid',
    };
    for (const [name, value] of Object.entries(values)) await panel.field(name).fill(value);

    const opened = editor.page.context().waitForEvent('page');
    await panel.send(api.url);
    // This editor is a remote one, and sends a loopback URL to a port forwarder that is off. So the address is pasted.
    const tab = await opened;
    await tab.waitForURL(/code_challenge/);
    const address = await browse(authorizeUrl + new URL(tab.url()).search);
    await tab.close();
    await editor.page.locator('.quick-input-box input').fill(address);
    await editor.page.keyboard.press('Enter');
    await panel.status('1 page, 3 items, more available');
    await panel.shows(/Asked for a token: POST \S+\/token answered 200/, await panel.tab('Response'));
    await panel.press('Follow all');
    await panel.status('8 pages, 23 items, complete');

    // A new walk goes on from the rotated token in the secret storage.
    await panel.send(api.url);
    await panel.status('1 page, 3 items, more available');
    assert.deepEqual([grants.lastIndexOf('authorization_code'), grants.length > 2], [0, true]);
  });
});
