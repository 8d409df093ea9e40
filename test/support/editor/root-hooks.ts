import type { Context } from 'mocha';
import { sharedEditor, startSharedEditor, stopSharedEditor } from './shared-editor';

export const mochaHooks = {
  async beforeAll(this: Context) {
    // The first run installs the editor, and any run may have to wait for another's to end.
    this.timeout(0);
    await startSharedEditor();
  },

  async afterEach(this: Context) {
    // A hook that throws would end the whole run.
    if (this.currentTest?.isFailed()) {
      const verdict = await sharedEditor().screenshot(`failed-${this.currentTest.fullTitle()}`).catch(String);
      console.log(`      Screenshot: ${verdict}`);
    }
    await sharedEditor().closeAllEditors().catch(console.log);
  },

  afterAll: stopSharedEditor,
};
