interface Tally {
  readonly rise: [number, number];
  readonly count: [number, number];
}

/** What is branched on: which one it is, among those of its kind. */
export interface Subject {
  readonly kind: string;
  readonly id: number;
}

/** How much each of a subject's two branches has raised the bound, for each unit of a first guess. */
export class PseudoCosts {
  private readonly tallies = new Map<string, Tally>();

  record({ kind, id }: Subject, side: 0 | 1, guess: number, rise: number): void {
    for (const key of [kind, `${kind} ${id}`]) {
      if (!this.tallies.has(key)) this.tallies.set(key, { rise: [0, 0], count: [0, 0] });
      const tally = this.tallies.get(key)!;
      tally.rise[side] += Math.max(0, rise) / guess;
      tally.count[side]++;
    }
  }

  isTried({ kind, id }: Subject): boolean {
    return this.tallies.get(`${kind} ${id}`)?.count.every((count) => count > 0) ?? false;
  }

  /** The rise to be expected. A subject that has not been tried is given the benefit of the doubt. */
  expected({ kind, id }: Subject, side: 0 | 1, guess: number): number {
    const rate = (tally: Tally | undefined): number => (tally ? tally.rise[side] / tally.count[side] : NaN);
    const usual = rate(this.tallies.get(kind));
    const own = rate(this.tallies.get(`${kind} ${id}`));
    if (Number.isNaN(usual)) return guess;
    return guess * (Number.isNaN(own) ? 2 * usual : own + usual / 100);
  }
}
