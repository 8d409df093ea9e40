import type { Calls } from '../../protocol';
import { copy } from '../messages';
import { itemRows, itemViews } from '../views/items';
import { pageLinksView } from '../views/links';
import { pageRows } from '../views/pages';
import { responseView } from '../views/response';
import { suggestionsFor } from '../views/suggestions';
import { exportItems } from './exporting';
import { applyRemedy, showEvidence } from './finding-actions';
import { copyLink, openLink } from './link-actions';
import type { Panel } from './panel';
import { copyValue } from './table-actions';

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
      session.form = form;
      panel.keeper.changed();
    },
    submit: () =>
      panel.attempt(() => {
        const { walk, form, driver } = session;
        if (!walk?.pages.length || !walk.canAdopt(form)) return driver.send();
        return walk.list.failed ? driver.followAll() : driver.withWalk();
      }),
    applyPaging: () =>
      panel.attempt(() => {
        const { walk, form, driver } = session;
        return walk?.pages.length && walk.canAdopt(form) ? driver.withWalk() : driver.send();
      }),
    setLayout: (layout) => session.arrange(layout),
    dismissProblem: () => session.report(undefined),
    openDemo: (index) => panel.attempt(async () => panel.start(await app.demo.request(index))),

    pageRows: (from, count) => pageRows(session, from, count),
    selectPage(index) {
      const result = session.requireResult();
      result.picked = result.record.allPages[index];
      session.redraw();
    },
    links: () => pageLinksView(session.requirePage(), session.requireResult().record),
    openLink: (index) => panel.attempt(() => openLink(session, index)),
    copyLink: (index) => copyLink(session, index),
    response: (lines) => responseView(session.requirePage(), session.requireResult().record, lines),
    suggestions: () => suggestionsFor(session.result?.record),

    itemRows: (from, count) => itemRows(session, from, count),
    setQuery: (query) => session.refreshTable(query),
    selectRow(row) {
      const result = session.requireResult();
      result.shown = typeof row === 'number' ? [result.table.positionOf(row)] : [];
      session.redraw();
    },
    items: (lines) => itemViews(session.requireResult(), lines),
    copyValue: (position, path) => copyValue(session, position, path),
    copyText: (text) => copy(text, 'the path'),
    exportItems: (choice) => panel.attempt(() => exportItems(session, choice)),

    showEvidence: (evidence) => showEvidence(session, evidence),
    applyRemedy: (remedy) => panel.attempt(() => applyRemedy(session, remedy)),
  };
}
