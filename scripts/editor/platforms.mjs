// What differs between systems. These take the system as an argument, so that all are tested on any.
import path from 'node:path';

/**
 * Whether `code` opens a window that can load an extension from this folder. In a remote terminal, in WSL or with no
 * display it opens one elsewhere or none, and drops --extensionDevelopmentPath.
 */
export function isDesktopCode(code, platform, env) {
  if (!code || /[\\/]remote-cli[\\/]/.test(code) || env.VSCODE_IPC_HOOK_CLI) return false;
  if (platform !== 'linux') return true;
  return !(env.WSL_DISTRO_NAME && code.startsWith('/mnt/')) && Boolean(env.DISPLAY || env.WAYLAND_DISPLAY);
}

/** The editor makes a socket in its profile, and macOS allows such a path only 103 characters. */
export function profileParent(platform, temporary) {
  return platform === 'darwin' ? '/tmp' : temporary;
}

/** test-electron names the macOS program Electron, which newer releases call Code. */
export function desktopExecutable(named, platform, exists) {
  return platform === 'darwin' && !exists(named) ? path.posix.join(path.posix.dirname(named), 'Code') : named;
}

/** On Windows the editor is started through a shell, which parts words at a space. */
export function shellWord(word, platform) {
  return platform === 'win32' ? `"${word}"` : word;
}

/** Why a suite cannot run on this system, if it cannot. */
export function reasonToSkip(suite, platform) {
  return suite === 'ui' && platform === 'win32'
    ? 'it drives the npm build of VS Code, which does not run on Windows'
    : undefined;
}
