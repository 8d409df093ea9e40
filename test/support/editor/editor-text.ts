import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import type { Page } from 'playwright-core';
import { eventually } from './eventually';

export function readClipboard(page: Page): Promise<string> {
  return page.evaluate(() => navigator.clipboard.readText());
}

/** The page holds only the lines in view, so the whole text has to come through the clipboard. */
export async function readActiveText(page: Page): Promise<string> {
  const editor = page.locator('.editor-group-container.active .editor-instance > .monaco-editor');
  const lines = editor.locator('.view-line');
  await lines.first().waitFor();
  const nothingCopied = randomUUID();

  return eventually(async () => {
    const inView = await lines.allTextContents();
    if (inView.length === 1 && inView[0] === '') return '';
    await editor.locator('.native-edit-context, textarea.inputarea').first().focus();
    await page.evaluate((text) => navigator.clipboard.writeText(text), nothingCopied);
    await page.keyboard.press('ControlOrMeta+A');
    await page.keyboard.press('ControlOrMeta+C');
    const text = await readClipboard(page);
    assert.ok(text !== nothingCopied, 'The active editor copied nothing.');
    return text;
  });
}
