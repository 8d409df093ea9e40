import assert from 'node:assert/strict';
import { PanelDriver, restartSharedEditor, sharedEditor } from '../support/editor';
import { KEY, gitguardian } from '../support/gitguardian';
import { serve } from '../support/server';

describe('A window in Restricted Mode', () => {
  after(() => restartSharedEditor());

  it("resolves no variable of a file, and still offers GitGuardian's own variables", async () => {
    const server = await serve(gitguardian());
    const files = {
      'a.pagewalk.yaml': `url: ${server.url}/v1/members\nheaders:\n  Authorization: Token {{env:GITGUARDIAN_API_KEY}}\n`,
    };
    await restartSharedEditor({
      untrusted: true,
      files,
      env: { GITGUARDIAN_API_KEY: KEY, GITGUARDIAN_INSTANCE: server.url },
    });
    const editor = sharedEditor();
    const panel = new PanelDriver(editor);
    await editor.openFile('a.pagewalk.yaml');
    await editor.runCommand('Pagewalk: Explore Pages of Request File');
    await panel.shows(/GITGUARDIAN_API_KEY\}\} cannot be resolved in Restricted Mode/);
    assert.equal(server.requests.length, 0);

    await editor.closeAllEditors();
    await editor.runCommand('Pagewalk: Preview GitGuardian');
    for (const choice of ['GITGUARDIAN_INSTANCE', 'Use GITGUARDIAN_API_KEY', 'Honeytokens'])
      await editor.quickInput.pick(choice);
    await panel.status('1 page, 1 item, complete');
  });

  it('opens the demo of `npm start`, and resolves variables once it is trusted', async () => {
    const server = await serve(() => ({ body: [{ id: 1 }] }));
    const files = {
      '.pagewalk-demo': '',
      '.vscode/settings.json': '{ "pagewalk.demo.openOnStart": true }',
    };
    await restartSharedEditor({ untrusted: true, files, env: { NAME: 'from-env' } });
    const editor = sharedEditor();
    const panel = new PanelDriver(editor);
    await panel.shows(/more available/);
    await panel.send(`${server.url}/?name={{env:NAME}}`);
    await panel.shows(/cannot be resolved in Restricted Mode/);
    await editor.runCommand('Workspaces: Manage Workspace Trust');
    await editor.page
      .getByRole('button', { name: /^Trust\b/ })
      .first()
      .click();
    await editor.page.getByText(/You trust this folder/).waitFor();
    await editor.runCommand('View: Close Editor');
    await panel.press('Send');
    await panel.status('1 page, 1 item, complete');
    assert.equal(server.requests[0].query.get('name'), 'from-env');
  });
});
