import { wrap, type Remote } from 'comlink';
import type { Jobs, SolveNews } from './worker.js';

/** One Web Worker. Calls that are under way when it ends are rejected, never left waiting. */
export class Thread {
  onNews: ((news: SolveNews) => void) | undefined;
  private readonly worker = new Worker(/* webpackChunkName: "worker" */ new URL('./worker.js', import.meta.url));
  private readonly jobs = wrap<Jobs>(this.worker);
  private readonly waiting = new Set<(reason: Error) => void>();
  private ending: Error | undefined;

  constructor() {
    this.worker.addEventListener('message', ({ data }: MessageEvent<{ news?: SolveNews }>) => {
      if (data.news) this.onNews?.(data.news);
    });
    // A script that fails to load raises an event without a message.
    this.worker.addEventListener('error', ({ message }) =>
      this.end(message || 'The solver could not be loaded. Check your connection and try again.'),
    );
  }

  get ended(): boolean {
    return this.ending !== undefined;
  }

  call<T>(job: (jobs: Remote<Jobs>) => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.ending) return reject(this.ending);
      this.waiting.add(reject);
      job(this.jobs)
        .then(resolve, reject)
        .finally(() => this.waiting.delete(reject));
    });
  }

  end(reason = 'The worker was stopped.'): void {
    this.worker.terminate();
    this.ending ??= new Error(reason);
    for (const reject of this.waiting) reject(this.ending);
  }
}
