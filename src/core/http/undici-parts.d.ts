// undici's entry point installs a global dispatcher when it is loaded, and all extensions share one process.
// Importing only these parts avoids that, and halves the bundle. The paths are why its version is pinned.
declare module 'undici/lib/dispatcher/pool.js' {
  export { Pool as default } from 'undici';
}
declare module 'undici/lib/core/connect.js' {
  export { buildConnector as default } from 'undici';
}
