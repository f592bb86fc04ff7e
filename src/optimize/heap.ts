/** A binary heap that gives out the item with the least key first, such as the open node with the lowest bound. */
export class Heap<T> {
  private readonly items: T[] = [];

  constructor(private readonly key: (item: T) => number) {}

  get size(): number {
    return this.items.length;
  }

  /** Infinity when empty. */
  get leastKey(): number {
    return this.items.length === 0 ? Infinity : this.key(this.items[0]);
  }

  push(item: T): void {
    const { items, key } = this;
    let at = items.length;
    while (at > 0 && key(items[(at - 1) >> 1]) > key(item)) {
      items[at] = items[(at - 1) >> 1];
      at = (at - 1) >> 1;
    }
    items[at] = item;
  }

  pop(): T | undefined {
    const { items, key } = this;
    if (items.length <= 1) return items.pop();
    const [least, last] = [items[0], items.pop()!];
    let at = 0;
    for (let child = 1; child < items.length; child = 2 * at + 1) {
      if (child + 1 < items.length && key(items[child + 1]) < key(items[child])) child++;
      if (key(items[child]) >= key(last)) break;
      items[at] = items[child];
      at = child;
    }
    items[at] = last;
    return least;
  }
}
