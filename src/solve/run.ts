import type { Outcome, Run } from '../models/model.js';
import { loadSolver } from '../optimize/load-solver.js';
import type { Solver, SolverName } from '../optimize/solver.js';
import { standingOf } from './conclude.js';
import type { Progress } from './result.js';

const PROGRESS_SECONDS = 0.1;
/** Building a report takes time from the search, so reports get at most one part in this many. */
const REPORT_SHARE = 20;

export interface RunOptions {
  readonly gap: number;
  readonly solver: SolverName;
  readonly timeLimit: number;
  /** Seconds since the solve began. */
  readonly clock: () => number;
  readonly shouldStop?: () => boolean;
  readonly onProgress?: (progress: Progress) => void;
  readonly onOutcome?: (outcome: Outcome) => void;
}

/** Keeps a solve's clock and its best outcome, and sends both out at a bearable rate. */
export class TimedRun implements Run {
  readonly gap: number;
  kept: Outcome | undefined;
  private sent: Outcome | undefined;
  private step: string | null = null;
  private nextProgress = 0;
  private nextOutcome = 0;
  private stopped = false;

  constructor(private readonly options: RunOptions) {
    this.gap = options.gap;
  }

  solver(): Promise<Solver> {
    return loadSolver(this.options.solver);
  }

  secondsLeft(): number {
    // It is asked just before a long solve, which is the last chance to send what is waiting.
    return this.expired() ? 0 : Math.max(0, this.options.timeLimit - this.options.clock());
  }

  expired(): boolean {
    const now = this.options.clock();
    this.send(now);
    this.stopped ||= now >= this.options.timeLimit || !!this.options.shouldStop?.();
    return this.stopped;
  }

  keep(outcome: Outcome): void {
    if (outcome.kind !== 'plan' && this.kept?.kind === 'plan') return;
    if (outcome.kind === 'plan' && this.kept?.kind !== 'plan') this.nextProgress = 0;
    this.kept = outcome;
    this.send(this.options.clock());
  }

  announce(step: string): void {
    this.step = step;
    this.send(this.options.clock());
  }

  private send(now: number): void {
    const { onProgress, onOutcome, clock } = this.options;
    if (onOutcome && this.kept?.kind === 'plan' && this.kept !== this.sent && now >= this.nextOutcome) {
      this.nextOutcome = Infinity;
      onOutcome((this.sent = this.kept));
      this.nextOutcome = now + Math.max(PROGRESS_SECONDS, REPORT_SHARE * (clock() - now));
    }
    if (onProgress && now >= this.nextProgress) {
      this.nextProgress = now + PROGRESS_SECONDS;
      const { objective, bound, gap } = standingOf(this.kept);
      onProgress({ seconds: now, objective, bound, gap, step: this.step });
    }
  }
}
