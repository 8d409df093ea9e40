import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { afterTest, temporaryFolder } from '../support/cleanup';
import { linkedPages, numbered, serve } from '../support/server';

const run = (command: string, ...args: unknown[]) =>
  vscode.commands.executeCommand(`pagewalk.${command}`, ...args);

async function walked(url: string): Promise<string> {
  await run('explore', url);
  await run('followAll');
  await run('export');
  return vscode.window.activeTextEditor!.document.getText();
}

async function setting(name: string, value: unknown): Promise<void> {
  const set = (to: unknown) =>
    vscode.workspace.getConfiguration().update(name, to, vscode.ConfigurationTarget.Global);
  await set(value);
  afterTest(() => set(undefined));
}

function fileOf(name: string, text: string): vscode.Uri {
  const file = join(temporaryFolder(), name);
  writeFileSync(file, text);
  return vscode.Uri.file(file);
}

describe('Walking by commands alone', () => {
  afterEach(async () => {
    while (vscode.window.tabGroups.all.some(({ tabs }) => tabs.length > 0)) {
      await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
    }
  });

  it('exports every value as the server wrote it, as JSON', async () => {
    const { url } = await serve(() => ({ body: '[{"id":9007199254740993,"b":1.10,"a":"\\u00e9"}]' }));
    const text = await walked(url);
    assert.equal(
      text.replaceAll('\r', ''),
      '[\n  {\n    "id": 9007199254740993,\n    "b": 1.10,\n    "a": "\\u00e9"\n  }\n]\n',
    );
    assert.equal(vscode.window.activeTextEditor?.document.languageId, 'json');
  });

  it('runs a request file, and steps through it', async () => {
    const { url, requests } = await serve(linkedPages(numbered(9), 2));
    await run('runFile', fileOf('a.pagewalk.yaml', `url: ${url}/a\npagination: { type: nav }\n`));
    for (const step of ['next', 'prev', 'next', 'last']) await run(step);
    assert.deepEqual(
      requests.map((request) => request.url),
      ['/a', '/a?page=2', '/a?page=5'],
    );
  });

  it('offers a lens on each request of a .http file', async () => {
    const { uri } = await vscode.workspace.openTextDocument(
      fileOf('a.rest', '# one\nGET http://localhost/a\n\n###\nGET http://localhost/b\n'),
    );
    const lenses = await vscode.commands.executeCommand<vscode.CodeLens[]>(
      'vscode.executeCodeLensProvider',
      uri,
    );
    assert.deepEqual(
      lenses.map(({ range, command }) => [range.start.line, command?.title]),
      [
        [1, 'Explore pages'],
        [4, 'Explore pages'],
      ],
    );
  });

  it('pauses at the page limit that is set, and goes on when asked', async () => {
    await setting('pagewalk.limits.maxPages', 2);
    const { url, requests } = await serve(linkedPages(numbered(9), 2));
    assert.equal(JSON.parse(await walked(url)).length, 4);
    await run('resume');
    assert.equal(requests.length, 4);
  });

  it('goes through http.proxy, except to loopback, as the editor itself does', async () => {
    const [proxy, server] = [
      await serve(() => ({ body: ['by proxy'] })),
      await serve(() => ({ body: ['direct'] })),
    ];
    await setting('http.proxy', proxy.url);
    assert.deepEqual(JSON.parse(await walked('http://api.test/a')), ['by proxy']);
    assert.ok(proxy.requests.some(({ url }) => url === 'http://api.test/a'));
    assert.deepEqual(JSON.parse(await walked(server.url)), ['direct']);
  });

  it("goes through the editor's own fetch when that is set", async () => {
    await setting('pagewalk.useEditorFetch', true);
    const { url, requests } = await serve(linkedPages(numbered(3), 2));
    assert.deepEqual(JSON.parse(await walked(url)), numbered(3));
    // Only fetch adds this header.
    assert.equal(requests[1].headers['sec-fetch-mode'], 'cors');
  });
});
