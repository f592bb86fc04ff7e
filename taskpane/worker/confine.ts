// A worker that starts from an address obeys only the policy in that file's HTTP headers, which a static host may not
// be able to set. One that starts from a blob inherits the page's. So each worker starts from a blob that loads it.

const NOT_LOADED = 'worker not loaded';

function starterOf(script: URL): string {
  const address = JSON.stringify(script.href);
  // Chunks and wasm files are found relative to `location`, which would otherwise be the blob.
  return `Object.defineProperty(self, 'location', { value: new URL(${address}) });
    try { importScripts(${address}); }
    catch (error) { if (error.name !== 'NetworkError') throw error; postMessage('${NOT_LOADED}'); }`;
}

const starters = new Map<string, string>();

globalThis.Worker = class extends Worker {
  constructor(address: string | URL, options?: WorkerOptions) {
    const script = new URL(address, location.href);
    if (!starters.has(script.href)) {
      starters.set(script.href, URL.createObjectURL(new Blob([starterOf(script)], { type: 'text/javascript' })));
    }
    super(starters.get(script.href)!, options);
    // The same bare event that a plain worker raises when its script is missing.
    this.addEventListener('message', ({ data }) => data === NOT_LOADED && this.dispatchEvent(new Event('error')));
  }
};

export {};
