import assert from 'node:assert/strict';
import { setTimeout as delay } from 'node:timers/promises';
import { eventually, openPanel, sharedEditor } from '../support/editor';
import { type Handler, linkedPages, numbered, serve } from '../support/server';

const ROWS = numbered(7).map(({ id }) => ({ id, state: id % 3 ? 'open' : 'closed' }));
const cursors: Handler = ({ query }) => {
  const from = Number(query.get('cursor')?.slice(1) ?? 0);
  return {
    body: {
      data: ROWS.slice(from, from + 3),
      has_more: from < 6,
      next_cursor: from < 6 ? `c${from + 3}` : null,
      spare: [{ id: 'x', code: 1 }],
    },
  };
};

describe('Debugging any paging', () => {
  it('shows the step, what was sent, the timeline, and why it ended', async () => {
    const panel = await openPanel(sharedEditor());
    await panel.setToken('a-secret-token');
    await panel.send((await serve(cursors)).url);
    await panel.status('1 page, 3 items, more available');
    await panel.shows(/next_cursor "c3"[^]*cursor c3[^]*has_more true/, await panel.tab('Links'));
    await panel.press('Follow all');
    await panel.shows(/Why the walk ends here[^]*has_more false/);
    await panel.press('First');
    await panel.shows(/How this page leads to the next/);
    await panel.press('Last');
    await panel.shows(/Why the walk ends here/);

    await panel.tab('Response');
    await panel.frame.getByText('Sent with').click();
    await panel.shows(/Authorization\s+Bearer \*{4}/);
    await panel.shows(/id runs from 1 to 7/, await panel.tab('Timeline'));
    await panel.frame
      .getByTitle(/^Page 2: 3 items.*from 4 to 6/)
      .first()
      .click();
    await eventually(async () =>
      assert.equal(await panel.pages().nth(1).getAttribute('aria-selected'), 'true'),
    );
  });

  it('takes a correction by pointing', async () => {
    const server = await serve(({ query }) => ({
      body: { rows: numbered(2), odd: [{ code: query.get('cursor') ?? 'a' }], zz: 'b' },
    }));
    const panel = await openPanel(sharedEditor());
    await panel.send(server.url);
    await panel.shows(/1 page, 2 items/);
    await panel.tab('Response');
    for (const [path, use, result] of [
      ['odd', 'items', /1 page, 1 item/],
      ['zz', 'cursor', /Next sends GET \S+=b/],
    ] as const) {
      await panel.press(`Use ${path} as…`);
      await panel.press(`Use as ${use}`);
      await panel.shows(result);
    }
    assert.equal(server.requests.length, 1);
  });

  it('edits parameters and a GraphQL body without touching the rest', async () => {
    const server = await serve(() => ({ body: [] }));
    const panel = await openPanel(sharedEditor());
    await panel.field('Endpoint').fill(`${server.url}/?a=x%2Cy+z&b=1`);
    await panel.press('Params');
    await panel.field('Parameter 2 value').fill('2&3');
    await panel.press('Body');
    await panel.field('Request body').fill('{"query":"{ a }","variables":{"n":9007199254740993,}}');
    await panel.shows(/Line 1, column 52: expected a key/);
    await panel.field('Request body').fill('{"query":"{ a }","variables":{"n":9007199254740993}}');
    await panel.press('Edit as GraphQL');
    await panel.field('Query').fill('{ b }');
    await panel.press('Format');
    await panel.press('Send');
    await eventually(async () =>
      assert.deepEqual(
        server.requests.map(({ url, body }) => [url, body]),
        [['/?a=x%2Cy+z&b=2%263', '{"query":"{ b }","variables":{\n  "n": 9007199254740993\n}}']],
      ),
    );
  });

  it('filters by a field and by a common value, names the export, and undoes a Send', async () => {
    const editor = sharedEditor();
    const panel = await openPanel(editor);
    const { url } = await serve(cursors);
    await panel.send(`${url}/tickets`);
    await panel.press('Follow all');
    await panel.status('3 pages, 7 items, complete');
    await panel.tab('Items');
    await panel.field('Search').fill('id>3');
    await panel.shows(/4 of 7 rows/);
    await panel.frame.getByRole('columnheader', { name: /^state/ }).hover();
    await panel.frame.getByTitle('Commonest values', { exact: true }).locator('visible=true').click();
    await editor.quickInput.pick('open');
    await eventually(async () => assert.deepEqual(await panel.column(0), ['4', '5', '7']));
    assert.equal(await panel.field('Search').inputValue(), 'id>3 state:open');

    await panel.send(`${url}/other`);
    await panel.status('1 page, 3 items, more available');
    await panel.press('Undo');
    await panel.status('3 pages, 7 items, complete');
    assert.equal(await panel.field('Endpoint').inputValue(), `${url}/tickets`);
    await panel.press('Export');
    assert.deepEqual(JSON.parse(await editor.activeText()), ROWS);
    assert.equal(await editor.tabs('tickets.json').count(), 1);
  });

  it('offers larger pages, with what they save', async () => {
    const panel = await openPanel(sharedEditor(), 'Try the Demo');
    await panel.field('Demo API').selectOption({ label: 'Repository issues' });
    await panel.shows(/Pages of 100 would save 6 requests/);
    await panel.press('Use the largest');
    await panel.status('1 page, 100 items, more available');
  });

  it('shows a hidden walk in the status bar, and says when it ends', async () => {
    const editor = sharedEditor();
    const pages = linkedPages(numbered(4), 2);
    let isHeld = true;
    const { url } = await serve(async (request) => {
      while (isHeld && request.query.has('page')) await delay(50);
      return pages(request);
    });
    const panel = await openPanel(editor);
    await panel.send(`${url}/things`);
    await panel.press('Follow all');
    await panel.status('1 page, 2 items, fetching');
    await editor.runCommand('Pagewalk: Next Page');
    await panel.shows(/This waits until the running walk has ended/);
    await openPanel(editor);
    await editor.page.locator('.statusbar').getByText('Pagewalk: things: 2 items, 50%').waitFor();
    isHeld = false;
    await editor.notification('Pagewalk: things: 2 pages, 4 items, complete.');
  });
});
