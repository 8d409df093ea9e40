import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PanelDriver, eventually, openPanel, sharedEditor } from '../support/editor';
import { linkedPages, numbered, serve } from '../support/server';

async function walked(url: string, status: string): Promise<PanelDriver> {
  const panel = await openPanel(sharedEditor());
  await panel.send(url);
  await panel.press('Follow all');
  await panel.status(status);
  return panel;
}

describe('The table and exports', () => {
  it('searches, sorts, resizes, copies, leads to a page, and exports what is filtered', async () => {
    const items = numbered(30).map(({ id }) => ({
      id,
      kind: id % 10 === 0 ? 'Rare' : 'usual',
      owner: { name: `n${id}` },
    }));
    const editor = sharedEditor();
    const panel = await walked((await serve(linkedPages(items, 10))).url, '3 pages, 30 items, complete');
    await panel.tab('Items');
    await panel.field('Search').fill('rare');
    await panel.shows(/3 of 30 rows/);
    const heading = panel.frame.getByRole('columnheader', { name: 'id', exact: true });
    await heading.click();
    await eventually(async () => assert.equal(await heading.getAttribute('aria-sort'), 'ascending'));
    await heading.click();
    await eventually(async () => assert.deepEqual(await panel.column(0), ['30', '20', '10']));

    const before = (await heading.boundingBox())!;
    await editor.page.mouse.move(before.x + before.width - 2, before.y + 10);
    await editor.page.mouse.down();
    await editor.page.mouse.move(before.x + before.width + 60, before.y + 10, { steps: 3 });
    await editor.page.mouse.up();
    await eventually(async () => assert.ok((await heading.boundingBox())!.width > before.width + 50));

    await panel.frame.getByRole('gridcell', { name: 'n20' }).click();
    const line = panel.field('Item JSON').locator('.line', { hasText: 'n20' });
    for (const [button, copied] of [
      ['Copy path', 'owner.name'],
      ['Copy value', 'n20'],
    ]) {
      await line.getByRole('button', { name: button }).click();
      await eventually(async () => assert.equal(await editor.clipboard(), copied));
    }
    await panel.press('Go to page 2');
    await panel.shows(/GET \S+page=2/, panel.frame.getByRole('tabpanel'));

    await panel.press('More formats');
    await panel.field('Format').selectOption('csv');
    await panel.field('Which items').selectOption('filtered');
    await panel.press('Open in a tab');
    assert.deepEqual((await editor.activeText()).split(/\r?\n/), [
      'id,kind,owner.name',
      '30,Rare,n30',
      '20,Rare,n20',
      '10,Rare,n10',
      '',
    ]);
  });

  it('shows only the columns that were chosen', async () => {
    const { quickInput } = sharedEditor();
    const panel = await walked(
      (
        await serve(
          linkedPages(
            [
              { a: 1, b: 2 },
              { a: 3, b: 4 },
            ],
            1,
          ),
        )
      ).url,
      '2 pages, 2 items, complete',
    );
    await panel.tab('Items');
    await panel.press('Choose columns');
    await quickInput.widget.locator('.label-name', { hasText: /^a$/ }).click();
    await quickInput.widget.getByRole('button', { name: 'OK' }).click();
    await eventually(async () => assert.deepEqual(await panel.column(0), ['2', '4']));
  });

  it('saves a snapshot, reopens it with no network, and compares it with a later walk', async () => {
    let items = [
      { id: 1, v: 'a' },
      { id: 2, v: 'b' },
      { id: 3, v: 'c' },
    ];
    const server = await serve((request) => linkedPages(items, 2)(request));
    const editor = sharedEditor();
    const panel = await walked(`${server.url}/things`, '2 pages, 3 items, complete');
    await panel.press('More formats');
    await panel.field('Format').selectOption('snapshot');
    await panel.press('Save to a file…');
    await editor.chooseFile('things.snapshot.json');
    await editor.notification('Saved 3 items to things.snapshot.json.');
    assert.deepEqual(
      JSON.parse(readFileSync(join(editor.workspace, 'things.snapshot.json'), 'utf8')).items,
      items,
    );
    await editor.clearNotifications();
    await editor.closeAllEditors();

    await editor.openFile('things.snapshot.json');
    await editor.page.locator('.codelens-decoration a', { hasText: 'Open in Pagewalk' }).click();
    await panel.status('2 pages, 3 items, complete');
    await eventually(async () => assert.deepEqual(await panel.column(1), ['a', 'b', 'c']));
    await panel.press('Next');
    await panel.frame.getByRole('option', { name: /^2 200/, selected: true }).waitFor();
    assert.equal(server.requests.length, 2);

    items = [
      { id: 4, v: 'd' },
      { id: 3, v: 'c' },
      { id: 2, v: 'B' },
    ];
    await panel.press('Send');
    await panel.status('1 page, 2 items, more available');
    await editor.runCommand('Pagewalk: Compare with Snapshot…');
    await editor.chooseFile('things.snapshot.json');
    await panel.shows(/The current walk is incomplete/);
    await panel.press('Follow all');
    await panel.shows(/1 added, 1 removed, 1 changed, 1 the same/);
    await editor.reloadWindow();
    await panel.shows(/1 added, 1 removed, 1 changed, 1 the same/);
    await panel.frame.getByRole('option', { name: /changed 2 v: "b" → "B"/ }).click();
    await editor.page.locator('.monaco-diff-editor .view-line', { hasText: /"v":\s"B"/ }).waitFor();
  });

  it('refuses a damaged snapshot by name', async () => {
    const editor = sharedEditor();
    editor.writeFiles({ 'cut.snapshot.json': '{"format": "pagewalk-snapshot", "version": 1, "items": [' });
    await editor.runCommand('Pagewalk: Open Snapshot…');
    await editor.chooseFile('cut.snapshot.json');
    await new PanelDriver(editor).shows(/cut.snapshot.json is a damaged snapshot/);
  });

  it('opens a large export from a file, one item a line', async () => {
    const items = numbered(30_000).map((item) => ({ ...item, text: 'x'.repeat(800) }));
    const editor = sharedEditor();
    const panel = await walked(
      `${(await serve(linkedPages(items, 10_000))).url}/bulk`,
      '3 pages, 30,000 items, complete',
    );
    await panel.press('Export');
    await editor.tabs('bulk.json').waitFor();
    // The editor asks before it loads a large file from a remote machine.
    await editor.page.getByRole('button', { name: 'Open Anyway' }).click();
    await editor.page.locator('.view-line', { hasText: '{"id":2,"text":"xxx' }).waitFor();
  });
});
