export function total<T>(items: readonly T[], value: (item: T, position: number) => number): number {
  return items.reduce((sum, item, position) => sum + value(item, position), 0);
}

export function groupBy<T>(items: Iterable<T>, key: (item: T) => number): T[][] {
  const groups = new Map<number, T[]>();
  for (const item of items) {
    if (!groups.has(key(item))) groups.set(key(item), []);
    groups.get(key(item))!.push(item);
  }
  return [...groups.values()];
}

/** The position of the greatest value, or −1 if none is above `floor`. */
export function positionOfMost<T>(
  items: readonly T[],
  value: (item: T, position: number) => number,
  floor = -Infinity,
): number {
  let [best, most] = [-1, floor];
  items.forEach((item, position) => {
    const current = value(item, position);
    if (current > most) [best, most] = [position, current];
  });
  return best;
}

/** The greatest of some values, and at least 0. */
export function largest<T>(items: readonly T[], value: (item: T) => number): number {
  return items.reduce((most, item) => Math.max(most, value(item)), 0);
}
