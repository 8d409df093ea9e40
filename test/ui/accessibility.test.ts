import assert from 'node:assert/strict';
import axe from 'axe-core';
import { PanelDriver, eventually, openPanel, sharedEditor } from '../support/editor';
import { KEY, gitguardian } from '../support/gitguardian';
import { chain, linkedPages, numbered, serve } from '../support/server';

/** What axe finds that is serious or worse, on each screen that it is shown. */
class Audit {
  readonly found: string[] = [];

  async check(panel: PanelDriver, screen: string, drawn: RegExp): Promise<void> {
    await panel.shows(drawn);
    await panel.editor.page.mouse.move(0, 0);
    const frame = (await (await panel.frame.locator('body').elementHandle())!.ownerFrame())!;
    await frame.evaluate(`void (window.axe || (() => { ${axe.source} })())`);
    const { violations, passes } = await frame.evaluate<axe.AxeResults>(
      'axe.run(document, { preload: false })',
    );
    assert.ok(
      passes.some(({ id }) => id === 'color-contrast'),
      'axe checked no colours.',
    );
    for (const { id, impact, nodes } of violations) {
      if (impact === 'serious' || impact === 'critical')
        this.found.push(`${screen}: ${id} at ${nodes[0].html.slice(0, 90)} ${nodes[0].failureSummary}`);
    }
  }
}

describe('Accessibility', () => {
  after(() => sharedEditor().setTheme('dark'));

  for (const theme of ['dark', 'light', 'high-contrast', 'high-contrast-light'] as const) {
    it(`has nothing serious for axe in the ${theme} theme`, async () => {
      const editor = sharedEditor();
      const audit = new Audit();
      const panel = await openPanel(editor);
      await editor.setTheme(theme);
      await audit.check(panel, 'welcome', /Try the demo/);

      const item = { id: 1, name: 'a', done: true, none: null, tags: [] };
      const broken = await serve(
        chain(
          { headers: { link: '<?page=2> rel=next; title=Two' }, body: [item] },
          { body: [item, { id: 2 }] },
          { status: 404 },
        ),
      );
      await panel.send(`${broken.url}/?filter=x`);
      await audit.check(panel, 'Links', /must follow a semicolon/);
      await panel.press('Edit');
      await panel.press('Edit links');
      await audit.check(panel, 'workbench', /Add a link/);
      await panel.press('Cancel');
      await panel.press('Follow all');
      await panel.status('2 pages, 3 items, incomplete');
      await panel.pages().nth(1).click();
      await audit.check(panel, 'Response', /"done": true/);
      await panel.tab('Timeline');
      await audit.check(panel, 'Timeline', /As a list/);
      await panel.tab('Findings');
      await audit.check(panel, 'Findings', /duplicate-items/);
      await panel.press('Compare the copies of 1');
      await panel.press('More formats');
      await audit.check(panel, 'Items', /Without duplicates[^]*Item 2[^]*"name"/);
      await panel.press('More formats');
      for (const [section, drawn] of [
        ['Params', /Params/],
        ['Paging', /Id field/],
        ['Options', /CA file/],
        ['Headers', /Headers/],
        ['Body', /Body/],
      ] as const) {
        await panel.press(section);
        await audit.check(panel, section, drawn);
      }

      await panel.setToken(KEY, 'Token');
      await audit.check(panel, 'Auth', /Auth type/);
      await panel.send(`${(await serve(gitguardian())).url}/exposed/v1/incidents/secrets`);
      await panel.status('1 page, 20 items, more available');
      await panel.tab('Items');
      await panel.frame.getByRole('gridcell', { name: 'Key 2', exact: true }).click();
      await audit.check(panel, 'incidents', /Critical\s+2/);
      assert.ok(audit.found.length === 0, audit.found.join('\n'));
    });
  }

  it('goes through the main journey by keyboard alone', async () => {
    const server = await serve(linkedPages(numbered(7), 2));
    const editor = sharedEditor();
    const { keyboard } = editor.page;
    await keyboard.press('F1');
    await keyboard.type('Pagewalk: Explore Endpoint');
    await editor.quickInput.widget.getByText('Explore Endpoint').first().waitFor();
    await keyboard.press('Enter');
    const panel = new PanelDriver(editor);
    const focused = () =>
      panel.frame
        .locator(':focus')
        .evaluate((element) => element.ariaLabel ?? element.textContent, null, { timeout: 2000 });
    const tabTo = async (name: string, key = 'Tab') => {
      for (let presses = 0; (await focused()) !== name; presses++) {
        assert.ok(presses < 40, `${name} cannot be reached.`);
        await keyboard.press(key);
      }
    };

    await eventually(async () => assert.equal(await focused(), 'Endpoint'));
    await keyboard.type(`${server.url}\n`);
    await panel.status('1 page, 2 items, more available');
    await tabTo('Next');
    await keyboard.press('Enter');
    await panel.status('2 pages, 4 items, more available');
    await keyboard.press('Alt+PageDown');
    await panel.status('3 pages, 6 items, more available');
    await tabTo('Follow all');
    await keyboard.press('Space');
    await panel.status('4 pages, 7 items, complete');

    await tabTo('Pages');
    await keyboard.press('Home');
    await panel.shows(/page added 2/);
    await tabTo('Links');
    await keyboard.press('ArrowRight');
    await panel.shows(/7 rows/);
    await tabTo('All items');
    for (const key of ['ArrowDown', 'ArrowDown', 'ArrowDown']) await keyboard.press(key);
    await panel.shows(/Item 3[^]*"id": 3/);
    await tabTo('Export', 'Shift+Tab');
    await keyboard.press('Enter');
    assert.deepEqual(JSON.parse(await editor.activeText()), numbered(7));
  });
});
