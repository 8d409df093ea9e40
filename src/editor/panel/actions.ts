import type { Action } from '../../protocol';
import { exportItems, openBody } from './exporting';
import { copyReport, verifyWalk } from './finding-actions';
import type { Panel } from './panel';
import { chooseColumns } from './table-actions';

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
  openBody: ({ session }) => openBody(session),
};
