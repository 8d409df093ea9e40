import { requestFor } from '../core/requests/request';
import type { App } from './app';

type Command = (app: App, ...args: unknown[]) => Promise<void> | void;

/** The commands that need no panel, by their id after `pagewalk.`. Every other one is a panel's action. */
export const commands: Readonly<Record<string, Command>> = {
  explore(app, url) {
    const { session } = app.open();
    if (typeof url === 'string') session.replaceForm(requestFor(url));
  },

  async demo(app) {
    const request = await app.demo.request(0);
    await app.open().start(request);
  },
};
