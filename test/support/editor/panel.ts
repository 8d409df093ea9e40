import assert from 'node:assert/strict';
import type { FrameLocator, Locator } from 'playwright-core';
import type { Editor } from './editor';
import { eventually } from './eventually';

/** Drives a Pagewalk panel by its accessible names, as a user of a screen reader would find them. */
export class PanelDriver {
  constructor(
    readonly editor: Editor,
    private readonly index?: number,
  ) {}

  get frame(): FrameLocator {
    return this.editor.panel(this.index);
  }

  button(name: string): Locator {
    return this.frame.getByRole('button', { name, exact: true }).first();
  }

  field(name: string): Locator {
    return this.frame.getByLabel(name, { exact: true });
  }

  press(name: string): Promise<void> {
    return this.button(name).click();
  }

  async send(url: string): Promise<void> {
    await this.field('Endpoint').fill(url);
    await this.press('Send');
  }

  async tab(name: string): Promise<Locator> {
    await this.frame.getByRole('tab', { name, exact: true }).click();
    await this.frame.getByRole('tab', { name, exact: true, selected: true }).waitFor();
    return this.frame.getByRole('tabpanel');
  }

  async setToken(token: string, type = 'Bearer'): Promise<void> {
    if (!(await this.field('Auth type').isVisible())) await this.press('Auth');
    await this.field('Auth type').selectOption({ label: type });
    await this.field('Token').fill(token);
  }

  /** Waits for the status line to read exactly so. */
  status(expected: string): Promise<void> {
    return eventually(async () =>
      assert.equal(await this.frame.getByRole('status').innerText({ timeout: 2000 }), expected),
    );
  }

  /** Waits until the panel, or a part of it, shows this text. */
  shows(expected: RegExp, part = this.frame.locator('main')): Promise<void> {
    return eventually(async () => assert.match(await part.innerText({ timeout: 2000 }), expected));
  }

  pages(): Locator {
    return this.frame.getByRole('listbox', { name: 'Pages' }).getByRole('option');
  }

  /** The texts of one column's cells, in the rows that are drawn. */
  column(index: number): Promise<string[]> {
    return this.frame.locator(`[role=gridcell]:nth-child(${index + 2})`).allInnerTexts();
  }
}

export async function openPanel(editor: Editor, command = 'Explore Endpoint'): Promise<PanelDriver> {
  const before = await editor.tabs(/^Pagewalk/).count();
  await editor.runCommand(`Pagewalk: ${command}`);
  await editor
    .tabs(/^Pagewalk/)
    .nth(before)
    .waitFor();
  const panel = new PanelDriver(editor);
  await eventually(() => panel.frame.locator('main').waitFor({ timeout: 2000 }));
  return panel;
}
