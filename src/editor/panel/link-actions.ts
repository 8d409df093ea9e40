import { PagewalkError } from '../../core/base/errors';
import { addressOf, isHttp } from '../../core/base/url';
import { PAGING_RELATIONS, followable } from '../../core/links/followable';
import type { Link } from '../../core/links/link';
import { requestFor } from '../../core/requests/request';
import { linksOf } from '../../core/walk/page';
import { copy } from '../messages';
import type { Session } from './session';
import { linksOnShow } from './workbench';

function linkAt(session: Session, index: number): Link {
  const link = linksOnShow(session).at(index);
  if (!link || !isHttp(link.target))
    throw new PagewalkError('unsupported-link', 'Only http and https links can be opened.');
  return link;
}

/** A paging link is a step of this walk. Any other opens in a panel of its own, with credentials only at home. */
export async function openLink(session: Session, index: number): Promise<void> {
  const link = linkAt(session, index);
  const { walk, selected: page } = session;
  const atHome =
    walk &&
    page &&
    walk.loader.origins.trusts(link.target) &&
    !walk.loader.block({ ...page.request, url: link.target }, page);
  const relation =
    page && PAGING_RELATIONS.find((rel) => followable(linksOf(page), rel, page.head?.url) === link);
  if (atHome && relation && walk.destination(relation, page)) return session.controller.go(relation);

  // The walk's own request, since the form may have been edited towards another host.
  const { headers = [], auth, tls, preset } = walk?.request ?? {};
  const credentials = atHome ? { headers, auth, tls, preset } : {};
  // A server must not be able to name a variable.
  const url = addressOf(link.target).replaceAll('{', '%7B').replaceAll('}', '%7D');
  const panel = session.app.open();
  await panel.start({ ...requestFor(url), ...credentials });
  if (!atHome && (auth || headers.length > 0) && !panel.session.problem) {
    const text = `${new URL(link.target).origin} is another origin, so this link was opened without your credentials.`;
    panel.session.report({ severity: 'info', text });
  }
}

export function copyLink(session: Session, index: number): Promise<void> {
  const { target } = linkAt(session, index);
  const masked = session.safe(target);
  return copy(masked, masked === target ? 'the link' : 'the link, with its secret masked');
}
