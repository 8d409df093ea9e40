import * as vscode from 'vscode';
import type { Action } from '../../protocol';
import { saveRequest } from '../requests/saving';
import { compareWith } from '../snapshots';
import { exportItems, openBody } from './exporting';
import { copyReport, verifyWalk } from './finding-actions';
import type { Panel } from './panel';
import { chooseColumns, toggleMask } from './table-actions';

export const actions: Readonly<Record<Action, (panel: Panel) => Promise<void> | void>> = {
  send: ({ session }) => session.driver.send(),
  first: ({ session }) => session.driver.go('first'),
  prev: ({ session }) => session.driver.go('prev'),
  next: ({ session }) => session.driver.go('next'),
  last: ({ session }) => session.driver.go('last'),
  followAll: ({ session }) => session.driver.followAll(),
  resume: ({ session }) => session.driver.followAll(),
  stop: ({ session }) => session.driver.stop(),
  export: ({ session }) => exportItems(session, { format: 'json', scope: 'all', unique: false, to: 'tab' }),
  exportAs({ session, view }) {
    session.requireResult();
    session.arrange({ exporting: true });
    view.reveal();
  },
  chooseColumns: ({ session }) => chooseColumns(session),
  verify: ({ session }) => verifyWalk(session),
  copyReport: ({ session }) => copyReport(session),
  saveRequest: ({ session }) => saveRequest(session),
  toggleMask: ({ session }) => toggleMask(session),
  compareWithSnapshot: ({ session }) => compareWith(session),
  moreActions,
  openBody: ({ session }) => openBody(session),
};

/** What has no button of its own. */
async function moreActions(panel: Panel): Promise<void> {
  const offered: [label: string, action: Action][] = [
    ['$(save) Save request…', 'saveRequest'],
    ['$(git-compare) Compare with a snapshot…', 'compareWithSnapshot'],
  ];
  const picked = await vscode.window.showQuickPick(offered.map(([label, action]) => ({ label, action })));
  if (picked) await actions[picked.action](panel);
}
