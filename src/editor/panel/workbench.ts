import * as vscode from 'vscode';
import type { Page } from '../../core';
import { PagewalkError, messageOf } from '../../core/base/errors';
import { MASK } from '../../core/base/secret-names';
import { endpointUrl } from '../../core/base/url';
import type { Link } from '../../core/links/link';
import { type Notation, inNotation, notations } from '../../core/links/notations';
import { linkLinesIn } from '../../core/links/pasted';
import { readLinks } from '../../core/links/read';
import { type LinkDraft, draftsOf, droppedNote, fixedHeader, writeLinks } from '../../core/links/write';
import { Redactor } from '../../core/requests/redactor';
import type { WorkbenchEdit, WorkbenchView } from '../../protocol';
import type { App } from '../app';
import { copy } from '../messages';
import { hintedLinks, linksView, shownLinks } from '../views/links';
import type { Session } from './session';

/** A Link header that is being edited: on its own, or as a copy of the page that has `pageId`. */
export interface Workbench {
  text: string;
  base: string;
  /** Kept beside the text, since a link that is half typed cannot be written yet. */
  drafts?: LinkDraft[];
  pageId?: number;
}

/** Takes the selection, or else the clipboard if that looks like a Link header. */
export async function inspectLinkHeader(app: App, given?: string): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  const selected = editor?.document.getText(editor.selection).trim();
  const clipboard = given || selected ? '' : await vscode.env.clipboard.readText().then(undefined, () => '');
  const text =
    given ||
    selected ||
    (clipboard.length < 1e6 && /\brel\s*=|^\s*link\s*:/im.test(clipboard) ? clipboard : '');
  const { session } = app.open();
  session.workbench = { text, base: '' };
  session.redraw();
}

/** Opens the selected page's header for editing, or closes it. */
export function editLinks(session: Session): void {
  if (session.workbench?.pageId !== undefined && session.workbench.pageId === session.selected?.id)
    session.workbench = undefined;
  else {
    const { id, head, request, linkHeader } = session.requirePage();
    session.workbench = {
      text: session.safe(linkHeader.text),
      base: session.safe(head?.url ?? request.url),
      pageId: id,
    };
  }
  session.arrange({ tab: 'Links' });
}

/** The workbench that is on show, if one is. */
export function openWorkbench({ workbench, selected }: Session): Workbench | undefined {
  return workbench && workbench.pageId === selected?.id ? workbench : undefined;
}

export function tryEdit(session: Session, { text, base, drafts, fix }: WorkbenchEdit): WorkbenchView {
  const bench = openWorkbench(session);
  if (!bench) throw new PagewalkError('no-workbench', 'No Link header is being edited.');
  let note: string | undefined;
  if (base !== undefined) bench.base = base;
  if (text !== undefined) Object.assign(bench, { text, drafts: undefined });
  if (drafts) bench.drafts = drafts;
  if (fix) {
    const fixed = fixedHeader(linkLinesIn(bench.text).lines);
    Object.assign(bench, { text: fixed.text, drafts: undefined });
    if (fixed.dropped > 0) note = droppedNote(fixed.dropped);
  }
  try {
    if (bench.drafts) bench.text = writeLinks(bench.drafts);
    if (bench.base.trim()) endpointUrl(bench.base);
  } catch (error) {
    note = messageOf(error);
  }
  const { lines } = linkLinesIn(bench.text);
  const view = linksView(
    lines.join('\n'),
    baseOf(bench),
    linksOn(bench),
    session.result?.record.redactor ?? new Redactor(),
  );
  return { text: bench.text, base: bench.base, drafts: bench.drafts ?? draftsOf(lines), view, note };
}

function baseOf({ base }: Workbench): string {
  try {
    return endpointUrl(base);
  } catch {
    return '';
  }
}

function linksOn(bench: Workbench): Link[] {
  const { lines, earlyHints } = linkLinesIn(bench.text);
  const { links, unrelated } = readLinks(lines, baseOf(bench));
  return [...links, ...unrelated, ...hintedLinks(earlyHints, baseOf(bench))];
}

/** The links that are on show: the workbench's, or else the selected page's. */
export function linksOnShow(session: Session): Link[] {
  const bench = openWorkbench(session);
  return bench ? linksOn(bench) : shownLinks(session.requirePage());
}

export function copyHeader(session: Session): Promise<void> {
  const bench = openWorkbench(session);
  const text = bench?.text ?? session.safe(session.requirePage().linkHeader.text);
  const { lines } = linkLinesIn(text);
  // Fixing would leave a link without a relation out unseen, so that is refused here.
  writeLinks(bench?.drafts ?? draftsOf(lines).filter(({ rel }) => rel === ''));
  return copy(fixedHeader(lines).text, 'the header');
}

export async function copyLinksAs(session: Session): Promise<void> {
  const links = linksOnShow(session).filter(({ rel, hinted }) => rel && !hinted);
  const items = Object.entries(notations).map(([notation, { label }]) => ({
    label,
    notation: notation as Notation,
  }));
  const picked = await vscode.window.showQuickPick(
    [{ label: 'Link header', notation: undefined }, ...items],
    { title: 'Copy the links as' },
  );
  if (!picked) return;
  await (picked.notation
    ? copy(session.safe(inNotation(picked.notation, links)), 'the links')
    : copyHeader(session));
}

/** Text that the user has edited from the masked header of `page`, with the page's own values for the masks. */
export function unmasked(text: string, { linkHeader, request }: Page): string {
  const own = `${linkHeader.text} ${request.url}`;
  const restored = text.replace(/([?&][\w.%-]+=)\*{4}(?=[&#>\s]|$)/g, (whole, lead: string) => {
    const value = own
      .split(new RegExp(`[?&]${lead.slice(1).replaceAll('.', '\\.')}`))
      .at(1)
      ?.split(/[&#>\s]/, 1)[0];
    return value === undefined ? whole : lead + value;
  });
  if (restored.includes(MASK) && !own.includes(MASK))
    throw new PagewalkError(
      'bad-link',
      `The link holds ${MASK} in place of a secret, and cannot be sent so. Type the value in.`,
    );
  return restored;
}

/** Goes on as if the page had come with the edited header, or, with `restore`, with the server's own again. */
export function overrideLinks(session: Session, restore = false): Promise<void> {
  return session.controller.withWalk(async (walk, result) => {
    const page = session.requirePage();
    const bench = openWorkbench(session);
    if (page.fault)
      throw new PagewalkError(
        'bad-page',
        'This page failed. Override the Link header of the page before it.',
      );
    if (!restore && !bench) return editLinks(session);
    if (bench?.drafts && !restore) writeLinks(bench.drafts);
    await walk.overrideLinks(
      page,
      restore || !bench ? undefined : unmasked(linkLinesIn(bench.text).lines.join('\n'), page),
    );
    Object.assign(session, { workbench: undefined, readings: session.readings + 1 });
    Object.assign(result, { picked: page.id, shown: [] });
  });
}
