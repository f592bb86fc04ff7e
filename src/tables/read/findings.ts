import { NOWHERE, type Diagnostic, type Place } from '../diagnostics.js';
import { LIMITS } from '../limits.js';
import { count } from '../words.js';

class Messages {
  private readonly kept = new Map<string, Diagnostic>();
  private dropped = 0;

  constructor(private readonly noun: string) {}

  get size(): number {
    return this.kept.size;
  }

  /** Whether a message already points at this cell or, where there is none, names this input. */
  covers({ cell }: Place, name: string): boolean {
    return [...this.kept.values()].some((one) => (cell ? one.cell === cell : !one.cell && one.message.includes(name)));
  }

  add({ table, cell }: Place, message: string): void {
    const key = `${cell ?? table} ${message}`;
    if (this.kept.size < LIMITS.messages) this.kept.set(key, { table, cell, message });
    else if (!this.kept.has(key)) this.dropped++;
  }

  list(): Diagnostic[] {
    const rest = {
      ...NOWHERE,
      message: `${count(this.dropped, `more ${this.noun}`)} not shown. Mend those above first.`,
    };
    return [...this.kept.values(), ...(this.dropped > 0 ? [rest] : [])];
  }
}

/** The errors and warnings of one reading, each given once. */
export class Findings {
  readonly errors = new Messages('error');
  readonly warnings = new Messages('warning');

  fail(place: Place, message: string): void {
    this.errors.add(place, message);
  }

  warn(place: Place, message: string): void {
    this.warnings.add(place, message);
  }
}
