/** A binary heap that gives up the item with the least bound first. */
export class BoundQueue<Item extends { readonly bound: number }> {
  private readonly items: Item[] = [];

  /** Infinity when empty. */
  get leastBound(): number {
    return this.items[0]?.bound ?? Infinity;
  }

  push(item: Item): void {
    const { items } = this;
    let at = items.length;
    for (; at > 0 && items[(at - 1) >> 1].bound > item.bound; at = (at - 1) >> 1) {
      items[at] = items[(at - 1) >> 1];
    }
    items[at] = item;
  }

  pop(): Item | undefined {
    const { items } = this;
    const least = items[0];
    const last = items.pop();
    if (!last || items.length === 0) return least;
    let at = 0;
    for (let child = 1; child < items.length; child = 2 * at + 1) {
      if (child + 1 < items.length && items[child + 1].bound < items[child].bound) child++;
      if (items[child].bound >= last.bound) break;
      items[at] = items[child];
      at = child;
    }
    items[at] = last;
    return least;
  }
}
