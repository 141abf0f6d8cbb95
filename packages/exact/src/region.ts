import type { Problem } from "@slowvary/problem";

export const FREE = 0;
export const ON = 1;
export const OFF = 2;

/** The supports that agree with some decisions. */
export class Region {
  constructor(
    private readonly problem: Problem,
    /** FREE, ON or OFF for each z. */
    readonly state = new Uint8Array(problem.graph.size * problem.features),
    /** The features that count toward `global` here, whether a support uses them or not: s = 1. */
    readonly charged = new Uint8Array(problem.features),
  ) {
    for (const d of problem.required ?? []) {
      charged[d] = 1;
      for (let i = d; i < state.length; i += problem.features) state[i] = ON;
    }
  }

  copy(): Region {
    return new Region(this.problem, this.state.slice(), this.charged.slice());
  }

  /** Vertex t's part of `state`. */
  at(t: number): Uint8Array {
    return this.state.subarray(t * this.problem.features, (t + 1) * this.problem.features);
  }

  /** The features that are in a state at vertex t. */
  features(t: number, state: number): number[] {
    const found: number[] = [];
    this.at(t).forEach((value, d) => value === state && found.push(d));
    return found;
  }

  /** s = 0. */
  exclude(feature: number): void {
    for (let i = feature; i < this.state.length; i += this.problem.features) this.state[i] = OFF;
  }

  /** Draws the consequences of full budgets. False if the decisions break one. */
  propagate(): boolean {
    const { graph, local, global, changes, features: D } = this.problem;
    for (let t = 0; t < graph.size; t++) {
      const on = this.features(t, ON);
      if (on.length > local) return false;
      for (const d of on) this.charged[d] = 1;
      if (on.length === local) for (const d of this.features(t, FREE)) this.at(t)[d] = OFF;
    }
    const used = this.charged.reduce((sum, charged) => sum + charged, 0);
    if (used > global) return false;
    let decided = 0;
    for (let d = 0; d < D; d++) {
      if (!this.charged[d]) {
        if (used === global) this.exclude(d);
        continue;
      }
      for (const [s, t] of graph.edges) {
        if ((this.state[s * D + d] | this.state[t * D + d]) === (ON | OFF)) decided++;
      }
    }
    return decided < changes || (decided === changes && this.spreadDecisions());
  }

  /** With no change left to spend, a free z follows its decided neighbour. */
  private spreadDecisions(): boolean {
    const { graph, features: D } = this.problem;
    const { state } = this;
    const queue = [...state.keys()].filter((i) => state[i] !== FREE);
    const before = queue.length;
    for (const i of queue) {
      for (const s of graph.neighbours[Math.floor(i / D)]) {
        const j = s * D + (i % D);
        if (state[j] !== FREE) continue;
        state[j] = state[i];
        queue.push(j);
      }
    }
    return queue.length === before || this.propagate();
  }
}
