import type { Evidence, Remedy } from '../../core/findings/finding';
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
  const { form, driver } = session;
  switch (remedy.action) {
    case 'origin':
      session.walk?.loader.origins.choose(remedy.origin, remedy.choice);
      return driver.followAll();
    case 'carry':
      // The pages so far came without the parameter, so the walk starts again.
      session.replaceForm({ ...form, carry: [...new Set([...(form.carry ?? []), ...remedy.parameters])] });
      await driver.send();
      return driver.followAll();
    case 'paging':
      return session.arrange({ section: 'Paging' });
    case 'options':
      return session.arrange({ section: 'Options' });
  }
}
