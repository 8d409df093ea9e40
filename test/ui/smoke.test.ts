import assert from 'node:assert/strict';
import { sharedEditor } from '../support/editor';

describe('The packaged extension', () => {
  it('opens its panel from the command palette', async () => {
    const editor = sharedEditor();
    await editor.runCommand('Pagewalk: Explore Endpoint');
    await editor.panel().getByLabel('Endpoint', { exact: true }).waitFor();
    await editor.panel().getByRole('button', { name: 'Send', exact: true }).waitFor();
  });

  it('brings its styles and its icon font', async () => {
    const editor = sharedEditor();
    await editor.runCommand('Pagewalk: Explore Endpoint');
    const fonts = await editor
      .panel()
      .getByLabel('Endpoint', { exact: true })
      .evaluate(async () => (await document.fonts.load('16px codicon')).map(({ status }) => status));
    assert.deepEqual(fonts, ['loaded']);
  });
});
