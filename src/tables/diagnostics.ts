/** A place in the planner's input. */
export interface Place {
  /** The table's name, or null for the input as a whole. */
  readonly table: string | null;
  /** Such as `Stages!B3`, or null where no cell is at fault, as with a missing table. */
  readonly cell: string | null;
}

/** What is wrong, where, and how to fix it. */
export interface Diagnostic extends Place {
  readonly message: string;
}

export const NOWHERE: Place = { table: null, cell: null };

/** One line for a terminal or a formula's error. */
export function describeDiagnostic({ table, cell, message }: Diagnostic): string {
  const place = cell ?? table;
  return place ? `${place}: ${message}` : message;
}

/** Input that cannot be opened at all. The message is fit for the planner. */
export class InputError extends Error {}
