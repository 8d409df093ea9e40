import type { Evidence, Remedy } from '../../core/findings/finding';
import { markdownReport } from '../../core/findings/markdown';
import { verify } from '../../core/walk/verify';
import { cancellable } from '../documents';
import { copy } from '../messages';
import type { Session } from './session';

export function showEvidence(session: Session, evidence: Evidence): void {
  const result = session.requireResult();
  if (evidence.show === 'items') result.shown = evidence.positions;
  else result.picked = result.record.allPages.find(({ number }) => number === evidence.page);
  session.arrange({
    tab: ({ items: 'Items', links: 'Links', response: 'Response' } as const)[evidence.show],
  });
}

export async function applyRemedy(session: Session, remedy: Remedy): Promise<void> {
  const { form, controller } = session;
  switch (remedy.action) {
    case 'origin':
      session.walk?.loader.origins.choose(remedy.origin, remedy.choice);
      return controller.followAll();
    case 'carry':
      // The pages so far came without the parameter, so the walk starts again.
      session.replaceForm(
        { ...form, carry: [...new Set([...(form.carry ?? []), ...remedy.parameters])] },
        session.source,
      );
      await controller.send();
      return controller.followAll();
    case 'paging':
      return session.arrange({ section: 'Paging' });
    case 'options':
      return session.arrange({ section: 'Options' });
  }
}

export function verifyWalk(session: Session): Promise<void> {
  return session.controller.withWalk(async (walk, _result, stopped) => {
    const store = await session.app.storage.createStore(session.id);
    try {
      const verification = await cancellable('Walking again at another page size', (signal, report) =>
        verify(walk, store, AbortSignal.any([signal, stopped]), report),
      );
      walk.verification = verification ?? walk.verification;
      session.arrange({ tab: 'Findings' });
    } finally {
      store.remove();
    }
  });
}

export function copyReport(session: Session): Promise<void> {
  return copy(markdownReport(session.requireResult().record, session.findings), 'the report');
}
