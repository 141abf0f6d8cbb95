import FlatQueue from "flatqueue";

/** The memory that open nodes may take before the search turns depth-first. */
const MOST_BYTES = 2e8;

/** The open nodes of a search tree: least bound first, or last in first out once memory is short. */
export class Frontier<Node extends { readonly bound: number }> {
  private readonly queue = new FlatQueue<Node>();
  private readonly stack: Node[] = [];

  constructor(private readonly bytesEach: number) {}

  push(node: Node): void {
    if (this.queue.length * this.bytesEach < MOST_BYTES) this.queue.push(node, node.bound);
    else this.stack.push(node);
  }

  pop(): Node | undefined {
    return this.stack.pop() ?? this.queue.pop();
  }

  /** The least bound of any open node. */
  get bound(): number {
    const queued = this.queue.peekValue() ?? Infinity;
    return this.stack.reduce((least, node) => Math.min(least, node.bound), queued);
  }
}
