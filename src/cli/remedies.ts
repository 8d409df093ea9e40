import type { Remedy, Setting } from '../core/base/remedy';
import { limitFlags } from './flags';

const SETTINGS: Readonly<Record<Setting, string>> = {
  paging: 'Set the paging with --strategy, --param and the other paging flags.',
  items: 'Name the list with --items PATH.',
  id: 'Name the id field with --id PATH.',
  total: 'Say where the total is with --total PATH, or waive it with --total none.',
  delay: 'Wait between pages with --delay MS.',
  ca: 'Give its CA file with --cacert FILE, or skip the checks with --insecure.',
  'client-certificate': 'Give one with --cert FILE.',
  proxy: 'Set another with --proxy URL.',
};

/** `text`, and then the flags that stand for `remedies`. */
export function withRemedies(text: string, remedies: readonly Remedy[] = []): string {
  return [text, ...remedies.map(flagSentence)].join(' ');
}

function flagSentence(remedy: Remedy): string {
  switch (remedy.action) {
    case 'origin':
      return {
        keep: 'To keep your origin, use --other-origin keep.',
        anonymous: 'To go without credentials, use --other-origin anonymous.',
        trust: `To trust it, use --trust-origin ${remedy.origin}.`,
      }[remedy.choice];
    case 'carry':
      return `Put it back with ${remedy.parameters.map((name) => `--carry ${name}`).join(' ')}.`;
    case 'items':
      return `To take them too, use ${remedy.paths.map((path) => `--items ${/^[\w.]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`}`).join(' ')}.`;
    case 'set':
      return SETTINGS[remedy.setting];
    case 'raise':
      return `To allow more, raise --${limitFlags[remedy.limit]}.`;
    case 'accept-page':
      return 'To accept this page as the whole, use --strategy none.';
  }
}
