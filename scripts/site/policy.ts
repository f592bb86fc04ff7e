/**
 * The page may load from its own site and from what Office.js needs, and may connect to its own site alone.
 * Workers start from a blob so that they inherit this (see `taskpane/worker/confine.ts`).
 */
const DIRECTIVES = {
  'default-src': ["'none'"],
  'script-src': [
    "'self'",
    "'wasm-unsafe-eval'",
    'https://appsforoffice.microsoft.com',
    // Office.js loads this one file on the web.
    'https://ajax.aspnetcdn.com/ajax/3.5/MicrosoftAjax.js',
  ],
  'worker-src': ['blob:'],
  'connect-src': ["'self'"],
  // Fluent UI and Office.js both add styles as they run.
  'style-src': ["'self'", "'unsafe-inline'"],
  'img-src': ["'self'", 'data:'],
  'base-uri': ["'none'"],
  'form-action': ["'none'"],
};

const POLICY = Object.entries(DIRECTIVES)
  .map(([directive, sources]) => [directive, ...sources].join(' '))
  .join('; ');

/** A policy in the page itself holds on any static host. */
export const PAGE_HEAD = `<meta http-equiv="Content-Security-Policy" content="${POLICY}"><link rel="icon" href="icon-32.png">`;
