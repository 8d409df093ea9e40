import type { Locator, Page } from 'playwright-core';
import { eventually } from './eventually';

/** The box at the top of the window: the command palette, quick picks and input boxes. */
export class QuickInput {
  readonly widget: Locator;
  readonly field: Locator;
  private readonly labels: Locator;

  constructor(private readonly page: Page) {
    this.widget = page.locator('.quick-input-widget');
    this.field = this.widget.locator('.quick-input-box input');
    this.labels = this.widget
      .locator('.quick-input-list .monaco-list-row .label-name')
      .filter({ visible: true });
  }

  /** Runs the command with exactly this title, category included. It does not wait for the command's work. */
  async runCommand(title: string): Promise<void> {
    // The palette lists only the commands known when it opened, and an extension's may come later.
    await eventually(async () => {
      await this.dismiss();
      await this.pressInWorkbench('F1');
      await this.field.fill(`>${title}`, { timeout: 5000 });
      await this.label(title).waitFor({ timeout: 5000 });
    });
    await this.choose(title);
  }

  /** Chooses the quick pick's item with exactly this label. */
  async pick(label: string): Promise<void> {
    await eventually(async () => {
      // The list draws only the rows in view, so filtering is the way to reach any item.
      await this.field.fill(label, { timeout: 5000 });
      await this.label(label).waitFor({ timeout: 5000 });
    });
    await this.choose(label);
  }

  /** The labels of the quick pick's rows that are in view. */
  async items(): Promise<string[]> {
    await this.labels.first().waitFor();
    return (await this.labels.allInnerTexts()).map((label) => label.trim());
  }

  /** Answers an input box. In a series of boxes, give `prompt` (its prompt or title) to wait for the right one. */
  async answer(text: string, prompt?: string | RegExp): Promise<void> {
    await this.widget.locator('.quick-input-message', { hasText: /\S/ }).waitFor();
    if (prompt) await this.widget.getByText(prompt).first().waitFor();
    await this.field.fill(text);
    await this.field.press('Enter');
  }

  async dismiss(): Promise<void> {
    if (!(await this.widget.isVisible())) return;
    await this.field.press('Escape', { timeout: 5000 }).catch(() => {});
    await this.widget.waitFor({ state: 'hidden' });
  }

  private async choose(label: string): Promise<void> {
    await this.label(label).click();
    // Left where it was, the pointer would raise tooltips over whatever opens.
    await this.page.mouse.move(0, 0);
  }

  private label(text: string): Locator {
    return this.labels
      .filter({ hasText: new RegExp(`^\\s*${text.replace(/[^\w\s]/g, '\\$&')}\\s*$`) })
      .first();
  }

  /** A webview that is still loading swallows keys, so focus leaves it first. */
  private async pressInWorkbench(key: string): Promise<void> {
    await this.page.evaluate(() => {
      if (document.activeElement instanceof HTMLIFrameElement) document.activeElement.blur();
      window.focus();
    });
    await this.page.keyboard.press(key);
  }
}
