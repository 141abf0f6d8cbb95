import { bindingBudgets, type Problem } from "./problem.js";

/** Σₖ values[k] · x[indices[k]] lies between `lower` and `upper`. */
interface Constraint {
  readonly indices: number[];
  readonly values: number[];
  readonly lower: number;
  readonly upper: number;
}

/** The budgets as linear constraints on variables in [0, 1], of which only z need be whole. */
export interface BudgetConstraints {
  /** z comes first, at t · features + d; then s and w where their budgets can bind. */
  readonly variables: number;
  /** Row t is vertex t's `local`, row T is `global`, row T + 1 is `changes`; the rest are links. */
  readonly rows: Constraint[];
  /** A variable's lower bound, when all the problem's features are there: 1 for a required z. */
  lower(variable: number): number;
  /** All the variables for a given z. */
  complete(z: ArrayLike<number>): Float64Array;
}

/** The constraints over `features` features, which may be fewer than the problem has. */
export function budgetConstraints(problem: Problem, features: number): BudgetConstraints {
  const { size: T, edges } = problem.graph;
  const { limitsGlobal, limitsChanges } = bindingBudgets(problem, features);
  const firstS = T * features;
  const firstW = firstS + (limitsGlobal ? features : 0);
  const variables = firstW + (limitsChanges ? edges.length * features : 0);

  const atMost = (upper: number, indices: number[], values?: number[]): Constraint => ({
    indices,
    values: values ?? indices.map(() => 1),
    lower: -Infinity,
    upper,
  });
  const range = (from: number, to: number): number[] =>
    Array.from({ length: to - from }, (_, k) => from + k);

  const rows = range(0, T).map((t) =>
    atMost(problem.local, range(t * features, (t + 1) * features)),
  );
  rows.push(atMost(problem.global, range(firstS, firstW)));

  // With w ≥ max(0, zₛ − zₜ), a change is 2w − (zₛ − zₜ): one link an edge and feature, not two.
  const ws = range(firstW, variables);
  const changes = atMost(
    problem.changes,
    ws,
    ws.map(() => 2),
  );
  rows.push(changes);
  const inflow = new Int32Array(T);
  for (const [s, t] of limitsChanges ? edges : []) {
    inflow[s]--;
    inflow[t]++;
  }
  for (let i = 0; i < firstS; i++) {
    const flow = inflow[Math.floor(i / features)];
    if (flow !== 0) {
      changes.indices.push(i);
      changes.values.push(flow);
    }
    if (limitsGlobal) rows.push(atMost(0, [i, firstS + (i % features)], [1, -1]));
  }
  for (let k = 0; k < variables - firstW; k++) {
    const ends = edges[Math.floor(k / features)].map((t) => t * features + (k % features));
    rows.push(atMost(0, [...ends, firstW + k], [1, -1, -1]));
  }

  function complete(z: ArrayLike<number>): Float64Array {
    const x = new Float64Array(variables);
    x.set(z);
    // Each link's last variable, its s or w, takes the least value that the link allows.
    for (const { indices } of rows.slice(T + 2)) {
      const last = indices[indices.length - 1];
      x[last] = Math.max(x[last], x[indices[0]] - (indices.length === 3 ? x[indices[1]] : 0));
    }
    return x;
  }

  const lower = (j: number): number =>
    j < firstS && problem.required?.includes(j % features) ? 1 : 0;
  return { variables, rows, lower, complete };
}
