import assert from 'node:assert/strict';
import { eventually, openPanel, sharedEditor } from '../support/editor';
import { linkedPages, numbered, serve } from '../support/server';

const copied = (expected: RegExp) =>
  eventually(async () => assert.match(await sharedEditor().clipboard(), expected));

describe('The Link workbench', () => {
  it('reads the clipboard, explains and fixes it, edits it, and copies it in other notations', async () => {
    const editor = sharedEditor();
    const response =
      'HTTP/2 200\nlink: </p2> rel=nxt; title="=?utf-8?q?caf=C3=A9?=", <mailto:a@b.test>; rev=made\n\n[]';
    await editor.setClipboard(response);
    const panel = await openPanel(editor, 'Inspect Link Header');
    await panel.field('Base URL').fill('api.test/items');
    await panel.shows(
      /https:\/\/api.test\/p2\s+Not a registered relation: did you mean next\?[^]*café[^]*rev \(the reverse relation\)\s+made[^]*must follow a semicolon/,
    );

    await panel.press('Fix');
    await panel.shows(/1 link had no usable relation[^]*No problems/);
    await panel.press('Edit links');
    await panel.field('Relations of link 1').fill('next');
    await panel.press('Add a link');
    await panel.field('Target of link 2').fill('/é');
    await panel.press('Add an attribute to link 2');
    await panel.field('Name of attribute 1 of link 2').fill('crossorigin');
    await panel.shows(/The page after this one[^]*crossorigin/);
    await panel.press('Copy header');
    await copied(/^<\/p2>; rel="next"; title\*=UTF-8''caf%C3%A9, <\/%C3%A9>; rel="related"; crossorigin$/);

    await panel.press('Remove link 2');
    await panel.press('Copy as…');
    await editor.quickInput.pick('JSON keyed by relation');
    await eventually(async () =>
      assert.deepEqual(JSON.parse(await editor.clipboard()), {
        next: { url: 'https://api.test/p2', rel: 'next', title: 'café' },
      }),
    );
  });

  it('walks on from an overridden header, marks the result, and can go back', async () => {
    const pages = linkedPages(numbered(6), 2);
    const server = await serve((request) =>
      request.query.has('page')
        ? pages(request)
        : { headers: { link: '</?page=2&api_key=marker-key>; rel="nxt"' }, body: numbered(2) },
    );
    const editor = sharedEditor();
    const panel = await openPanel(editor);
    await panel.send(`${server.url}/?api_key=marker-key`);
    await panel.press('Edit');
    const header = panel.field('Link header');
    await eventually(async () =>
      assert.equal(await header.inputValue(), '</?page=2&api_key=****>; rel="nxt"'),
    );
    await header.fill('</?page=2&api_key=****>; rel="next"');
    await panel.press('Walk on from this header');
    await panel.status('1 page, 2 items, more available');
    await panel.press('Follow all');
    await panel.status('3 pages, 6 items, complete');
    await panel.shows(/Overridden/);
    assert.equal(server.requests[1].url, '/?page=2&api_key=marker-key');
    await panel.press('Export');
    await editor.notification(/A Link header was overridden/);
    await editor.clearNotifications();

    await panel.pages().first().click();
    await panel.press('Restore');
    await panel.shows(/1 page, 2 items[^]*did you mean next/);
  });

  it('shows links from 103 Early Hints, and follows none', async () => {
    const server = await serve(
      (_, response) => (response.writeEarlyHints({ link: '</hinted>; rel=next' }), { body: numbered(1) }),
    );
    const panel = await openPanel(sharedEditor());
    await panel.send(server.url);
    await panel.status('1 page, 1 item, complete');
    await panel.shows(/\/hinted[^]*103 Early Hints/, await panel.tab('Links'));
    assert.equal(server.requests.length, 1);
  });
});

describe('Copy as code', () => {
  it('copies the walk in each form, with its token as a variable', async () => {
    const editor = sharedEditor();
    const panel = await openPanel(editor);
    await panel.setToken('marker-token');
    await panel.send((await serve(linkedPages(numbered(4), 2))).url);
    await panel.press('Next');
    await panel.status('2 pages, 4 items, complete');
    for (const [label, expected] of [
      ['Copy as JavaScript', /fetch\([^]*process\.env/],
      ['Copy as Python', /import requests[^]*os\.environ/],
      ['Copy the pagination block', /^pagination:[^]*link_header/],
      ['Copy this page as cURL', /curl[^]*page=2/],
    ] as const) {
      await panel.press('More actions');
      await editor.quickInput.pick(label);
      await copied(expected);
      assert.doesNotMatch(await editor.clipboard(), /marker-token/);
    }
  });
});
