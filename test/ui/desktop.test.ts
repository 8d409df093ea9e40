import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { PanelDriver, openPanel, restartSharedEditor, sharedEditor } from '../support/editor';
import { numbered, serve } from '../support/server';
import { exported, walkAll } from '../support/walks';

describe('Keys', () => {
  it('send while the panel has the focus, and not while the Explorer has', async () => {
    const server = await serve(() => ({ body: numbered(server.requests.length) }));
    const editor = sharedEditor();
    editor.writeFiles({ 'note.txt': '' });
    const panel = await openPanel(editor);
    await panel.send(server.url);
    await panel.status('1 page, 1 item, complete');
    await editor.runCommand('File: Focus on Files Explorer');
    await editor.page.keyboard.press('Control+Shift+Enter');
    await editor.page.keyboard.press('Control+Enter');
    await panel.field('Endpoint').click();
    assert.equal(server.requests.length, 1);
    await editor.page.keyboard.press('Control+Enter');
    await panel.status('1 page, 2 items, complete');
  });
});

describe('A snapshot under git', () => {
  after(() => restartSharedEditor());

  it('opens as it was at a revision, and not as the working copy is', async () => {
    const snapshotOf = async (count: number) =>
      exported(await walkAll((await serve(() => ({ body: numbered(count) }))).url), 'snapshot');
    await restartSharedEditor({
      settings: { 'git.enabled': true },
      files: { 'a.snapshot.json': await snapshotOf(3) },
    });
    const editor = sharedEditor();
    const git = (...args: string[]) =>
      execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], {
        cwd: editor.workspace,
      });
    for (const args of [
      ['init', '-q'],
      ['add', '.'],
      ['commit', '-qm', 'Add it'],
    ])
      git(...args);
    editor.writeFiles({ 'a.snapshot.json': await snapshotOf(7) });
    await editor.reloadWindow();
    await editor.openFile('a.snapshot.json');
    await editor.page.locator('.editor-actions [aria-label^="Open Changes"]').waitFor();
    await editor.runCommand('Git: Open File (HEAD)');
    await editor.tabs(/HEAD/).waitFor();
    assert.match(await editor.activeText(), /"itemCount": 3/);
    await editor.page.locator('.editor-actions [aria-label^="Open Snapshot"]').click();
    await new PanelDriver(editor).status('1 page, 3 items, complete');
  });
});
