import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { profileParent } from './platforms.mjs';

/** Keeps the window free of welcome pages, and the editor off the network. */
const quietSettings = {
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.tips.enabled': false,
  'workbench.enableExperiments': false,
  'telemetry.telemetryLevel': 'off',
  'chat.disableAIFeatures': true,
  'json.schemaDownload.enable': false,
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'npm.fetchOnlinePackageInfo': false,
  'typescript.disableAutomaticTypeAcquisition': true,
  'remote.autoForwardPorts': false,
  'git.enabled': false,
};

/** @typedef {Record<string, string | Uint8Array>} Files Contents by path, relative to a folder. */

/**
 * A clean user profile and a workspace, in a temporary folder that only this user can read.
 * @param {{ settings?: Record<string, unknown>, files?: Files, extensions?: Files }} [contents]
 */
export function createProfile({ settings = {}, files = {}, extensions = {} } = {}) {
  const root = realpathSync(
    mkdtempSync(path.join(profileParent(process.platform, os.tmpdir()), 'pagewalk-editor-')),
  );
  const profile = {
    root,
    userData: path.join(root, 'user-data'),
    extensions: path.join(root, 'extensions'),
    workspace: path.join(root, 'workspace'),
    remove: () => rmSync(root, { recursive: true, force: true, maxRetries: 5 }),
  };
  writeFiles(profile.extensions, extensions);
  writeFiles(profile.workspace, files);
  writeFiles(profile.userData, {
    'User/settings.json': JSON.stringify({ ...quietSettings, ...settings }, null, 2),
  });
  return profile;
}

/** @param {Files} files */
export function writeFiles(folder, files) {
  mkdirSync(folder, { recursive: true });
  for (const [name, contents] of Object.entries(files)) {
    const file = path.resolve(folder, name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, contents);
  }
}
