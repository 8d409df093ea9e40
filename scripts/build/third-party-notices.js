const { readdirSync, readFileSync } = require('node:fs');
const path = require('node:path');

/** What a package's own files lack: the credit that CC-BY asks for, or the licence itself. */
const credits = {
  '@vscode/codicons':
    'Codicons by Microsoft Corporation (https://github.com/microsoft/vscode-codicons), unmodified,\n' +
    'under CC BY 4.0 (https://creativecommons.org/licenses/by/4.0/).',
  saxes:
    'Copyright (c) its contributors, and Isaac Z. Schlueter and Contributors, under the ISC licence\n' +
    '(https://github.com/lddubeau/saxes/blob/master/LICENSE).',
};

/** The licences of the packages that put bytes into the bundles which these esbuild metafiles describe. */
function thirdPartyNotices(root, metafiles) {
  const folders = metafiles
    .flatMap(({ outputs }) => Object.values(outputs))
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([file]) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => noticeFor(path.resolve(root, folder)));
  return (
    ['Pagewalk includes the following third-party work.', ...notices].join(`\n\n${'='.repeat(80)}\n`) + '\n'
  );
}

function noticeFor(folder) {
  const read = (file) => readFileSync(path.join(folder, file), 'utf8').trim();
  const { name, version, license } = JSON.parse(read('package.json'));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .sort()
    .map(read);
  if (texts.length === 0 && !credits[name])
    throw new Error(`${name} is bundled, but has no licence file to pass on.`);
  return [`${name} ${version} (${license})`, credits[name], ...texts].filter(Boolean).join('\n\n');
}

module.exports = { thirdPartyNotices };
