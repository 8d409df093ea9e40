import assert from 'node:assert/strict';
import { allIncidents } from '../../src/demo/incident-data';
import { listNotes } from '../../src/demo/incident-lists';
import { PanelDriver, sharedEditor } from '../support/editor';

describe('Walking for each item', () => {
  it("goes from the demo's incidents to an export of all their notes, across a reload", async () => {
    const editor = sharedEditor();
    const panel = new PanelDriver(editor);
    await editor.runCommand('Pagewalk: Try the Demo');
    await panel.press('Follow all');
    await panel.status('12 pages, 1,187 items, complete');
    await panel.press('Options');
    await panel.field('Pages at once').fill('16');
    await panel.tab('Items');
    await panel.frame.getByRole('gridcell').nth(2).click();
    await panel.press('Walk for each item…');
    await editor.quickInput.pick('Notes');
    await editor.quickInput.pick('List all the notes');
    await panel.shows(/1,199 pages, [\d,]+ items, complete/);
    await panel.frame.getByText('Parent', { exact: true }).waitFor();

    await editor.reloadWindow();
    await panel.shows(/1,199 pages, [\d,]+ items, complete/);
    await panel.press('Export');
    const notes = JSON.parse(await editor.activeText());
    const url = new URL('http://127.0.0.1/?per_page=100');
    const expected = allIncidents().flatMap(({ id }) => {
      url.pathname = `/v1/incidents/secrets/${id}/notes`;
      return JSON.parse(listNotes({ url, body: '' }).body).map((note) => ({ ...note, _parent: { id } }));
    });
    assert.deepEqual(
      notes,
      expected.toSorted((a, b) => a.id - b.id),
    );
  });
});
