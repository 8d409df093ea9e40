import { timelineOf } from '../../core/findings/timeline';
import { presetNamed } from '../../core/presets/presets';
import type { Calls } from '../../protocol';
import { copy } from '../messages';
import { importCommand } from '../requests/opening';
import { preview } from '../requests/preview';
import { askForSecret } from '../requests/vault';
import { changeRows } from '../views/changes';
import { itemRows, itemViews } from '../views/items';
import { pageLinksView, stepView } from '../views/links';
import { pageRows } from '../views/pages';
import { responseView } from '../views/response';
import { previewOf, suggestionsFor } from '../views/suggestions';
import { exportItems } from './exporting';
import { applyRemedy, showEvidence } from './finding-actions';
import { copyLink, openItemUrl, openLink } from './link-actions';
import type { Panel } from './panel';
import { useValue } from './pointing';
import { chooseValue, copyValue, openInBrowser } from './table-actions';
import { copyHeader, tryEdit } from './workbench';

type Handlers = {
  [Name in keyof Calls]: (
    ...args: Parameters<Calls[Name]>
  ) => ReturnType<Calls[Name]> | Promise<ReturnType<Calls[Name]>>;
};

/** Answers the panel's page. */
export function callsFor(panel: Panel): Handlers {
  const { session, app } = panel;
  return {
    ready: () => panel.push(),
    act: (action) => panel.act(action),
    setForm(form) {
      session.edit(form);
      panel.persistence.changed();
    },
    submit: () => panel.attempt(() => session.controller.apply(true)),
    applyPaging: () => panel.attempt(() => session.controller.apply(false)),
    setLayout: (layout) => session.arrange(layout),
    dismissProblem: () => session.report(undefined),
    async enterSecret() {
      const secret = session.problem?.missingSecret;
      const value =
        secret &&
        (await askForSecret(
          `{{secret:${secret.name}}}`,
          `The value is kept in the editor's secret storage, and sent to ${secret.origin} alone.`,
        ));
      if (!secret || !value) return;
      await app.vault.set(secret, value);
      await panel.act('send');
    },
    importCommand: (command) => panel.attempt(() => importCommand(session, command)),
    openPreset: (name) => panel.attempt(() => preview(app, presetNamed(name), panel)),
    openRecent(index) {
      const { request, source } = app.recents.all[index];
      session.replaceForm(request, source);
      // A request that may change something waits for Send.
      return request.method === 'GET' ? panel.act('send') : undefined;
    },
    openDemo: (index) => panel.attempt(async () => panel.start(await app.demo.request(index))),

    pageRows: (from, count) => pageRows(session, from, count),
    selectPage(index) {
      const result = session.requireResult();
      result.picked = result.record.allPages[index]?.id;
      session.redraw();
    },
    links: () => pageLinksView(session.requirePage(), session.requireResult().record),
    step: () => stepView(session),
    timeline: () => timelineOf(session.requireResult().record),
    useValue: (use, source) => panel.attempt(() => useValue(session, use, source)),
    chooseValue: (path) => panel.attempt(() => chooseValue(session, path)),
    openLink: (index) => panel.attempt(() => openLink(session, index)),
    copyLink: (index) => copyLink(session, index),
    editWorkbench(edit) {
      panel.persistence.changed();
      return tryEdit(session, edit);
    },
    copyHeader: () => panel.attempt(() => copyHeader(session)),
    response: (lines) => responseView(session.requirePage(), session.requireResult().record, lines),
    previewPaging: () => previewOf(session),
    suggestions: () => suggestionsFor(session.result?.record),

    itemRows: (from, count) => itemRows(session, from, count),
    setQuery: (change) => session.refreshTable({ ...session.requireResult().table.query, ...change }),
    selectRow(row) {
      const result = session.requireResult();
      result.shown = typeof row === 'number' ? [result.table.positionOf(row)] : [];
      session.redraw();
    },
    items: (lines) => itemViews(session.requireResult(), lines),
    copyValue: (position, path) => copyValue(session, position, path),
    openInBrowser: (position, path) => openInBrowser(session, position, path),
    openItemUrl: (position, path) => panel.attempt(() => openItemUrl(session, position, path)),
    copyText: (text) => copy(text, 'the path'),
    exportItems: (choice) => panel.attempt(() => exportItems(session, choice)),

    changeRows: (from, count) => changeRows(session.result?.comparison, from, count),
    openChange: (index) => session.result?.comparison && app.itemDiffs.show(session.result.comparison, index),

    showEvidence: (evidence) => showEvidence(session, evidence),
    applyRemedy: (remedy) => panel.attempt(() => applyRemedy(session, remedy)),
  };
}
