// What the page may load, and the headers that give it threads. The build, `npm start` and the
// service worker share them.

/**
 * `scripts` and `data` are the sources that may be run and fetched. Nothing names another origin.
 */
export const contentPolicy = (scripts = "'self'", data = "'self'"): string =>
  [
    "default-src 'none'",
    `script-src ${scripts} 'wasm-unsafe-eval'`,
    "worker-src 'self' blob:",
    `connect-src ${data}`,
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "manifest-src 'self'",
    "frame-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");

/** Cross-origin isolation. Without it a browser shares no memory, and the engine has one thread. */
export const ISOLATION_HEADERS = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
  // Without this, a page of another origin that is isolated itself could not embed ours.
  "Cross-Origin-Resource-Policy": "cross-origin",
};
