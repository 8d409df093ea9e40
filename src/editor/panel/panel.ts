import { randomBytes, randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { messageOf } from '../../core/base/errors';
import type { WalkRequest } from '../../core/requests/request';
import type { Action, CallMessage, HostMessage } from '../../protocol';
import type { App } from '../app';
import { MissingSecret, type Source } from '../requests/resolver';
import { stateOf, titleOf } from '../views/state';
import { actions } from './actions';
import { callsFor } from './calls';
import { HiddenProgress } from './hidden-progress';
import { Session } from './session';
import { SessionPersistence } from './session-persistence';

const PUSH_INTERVAL_MS = 80;

/** One editor tab: joins a session to the page that draws it. */
export class Panel {
  readonly session: Session;
  readonly persistence: SessionPersistence;
  private readonly progress: HiddenProgress;
  private pushTimer?: NodeJS.Timeout;
  private nextPushAt = 0;
  private closed = false;

  constructor(
    readonly app: App,
    readonly view: vscode.WebviewPanel,
    id: string = randomUUID(),
  ) {
    this.session = new Session(app, id, () => this.schedulePush());
    this.persistence = new SessionPersistence(this.session);
    this.progress = new HiddenProgress(this.session, view);
    const { extensionUri } = app.context;
    const dist = vscode.Uri.joinPath(extensionUri, 'dist');
    view.iconPath = {
      light: vscode.Uri.joinPath(extensionUri, 'media/icons/tab-light.svg'),
      dark: vscode.Uri.joinPath(extensionUri, 'media/icons/tab-dark.svg'),
    };
    view.webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [dist] };
    view.webview.html = pageFor(view.webview, dist);

    const calls = callsFor(this) as Record<string, (...args: unknown[]) => unknown>;
    view.webview.onDidReceiveMessage(async ({ id, name, args }: CallMessage) => {
      try {
        this.post({ kind: 'reply', id, value: await calls[name](...args) });
      } catch (error) {
        this.post({ kind: 'reply', id, error: this.session.safe(messageOf(error)) });
      }
    });
    view.onDidChangeViewState(() => {
      if (view.active) app.current = this;
      this.progress.update();
    });
    view.onDidDispose(() => this.dispose());
    app.panels.add(this);
    app.announcePanels();
    app.current = this;
  }

  act(action: Action): Promise<void> {
    return this.attempt(() => actions[action](this.session));
  }

  /** Puts `request` into the form, and sends it. */
  start(request: WalkRequest, source?: Source): Promise<void> {
    this.session.replaceForm(request, source);
    return this.act('send');
  }

  /** Runs what the user asked for. If it fails, the cause appears in the panel. */
  async attempt(work: () => unknown): Promise<void> {
    const { session } = this;
    session.report(undefined);
    try {
      await work();
    } catch (error) {
      session.report({
        severity: 'error',
        text: messageOf(error),
        missingSecret: error instanceof MissingSecret ? error.secret : undefined,
      });
    }
  }

  push(): void {
    clearTimeout(this.pushTimer);
    this.pushTimer = undefined;
    if (this.closed) return;
    const startedAt = performance.now();
    const title = titleOf(this.session);
    if (title !== this.view.title) this.view.title = title;
    this.progress.update();
    if (this.view.visible) this.post({ kind: 'state', state: stateOf(this.session) });
    // A state that is slow to work out is sent less often, so that the walk keeps most of the thread.
    this.nextPushAt = performance.now() + Math.max(PUSH_INTERVAL_MS, (performance.now() - startedAt) * 10);
  }

  private schedulePush(): void {
    this.persistence.changed();
    const wait = this.session.running?.activity?.following ? this.nextPushAt - performance.now() : 0;
    this.pushTimer ??= setTimeout(() => this.push(), Math.max(0, wait));
  }

  private post(message: HostMessage): void {
    if (!this.closed) void this.view.webview.postMessage(message);
  }

  private dispose(): void {
    const { app, session } = this;
    this.closed = true;
    this.progress.dispose();
    app.panels.delete(this);
    app.announcePanels();
    if (app.current === this) app.current = [...app.panels].at(-1);
    session.controller.close();
    session.discard();
    void this.persistence.finish().then(() => app.storage.remove(session.id));
  }
}

/** The page holds no data, and may run nothing but its own script. */
function pageFor(webview: vscode.Webview, dist: vscode.Uri): string {
  const nonce = randomBytes(16).toString('base64');
  const asset = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(dist, name)).toString();
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; style-src ${webview.cspSource}; font-src ${webview.cspSource}; script-src 'nonce-${nonce}'`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Pagewalk</title>
    <link rel="stylesheet" href="${asset('webview.css')}">
  </head>
  <body><script nonce="${nonce}" src="${asset('webview.js')}"></script></body>
</html>`;
}
