// Sum-of-norms regression by a dense second-order method, which shares nothing with the product's.
import { Matrix, solve } from "ml-matrix";
import type { Instance, SumOfNormsInstance } from "./cases.js";
import { denseForm, objectiveOf } from "./enumerate.js";

/** weight · ‖v‖₂, where each entry of v is β[i] − β[j], or β[i] alone. */
interface Length {
  weight: number;
  entries: [i: number, j?: number][];
}

function lengthsOf(instance: SumOfNormsInstance): Length[] {
  const { vertices, features: D, edges, norm, smooth, lasso, required = [] } = instance;
  const all = [...Array(D).keys()];
  const onEdges = edges.flatMap(([s, t]) => {
    const entries = all.map((d): [number, number] => [s * D + d, t * D + d]);
    return norm === 2 ? [entries] : entries.map((entry) => [entry]);
  });
  const shrunk = all.filter((d) => !required.includes(d));
  return [
    ...onEdges.map((entries) => ({ weight: smooth, entries })),
    ...vertices.flatMap((_, t) =>
      shrunk.map((d): Length => ({ weight: lasso, entries: [[t * D + d]] })),
    ),
  ];
}

const valuesOf = ({ entries }: Length, beta: number[]): number[] =>
  entries.map(([i, j]) => beta[i] - (j === undefined ? 0 : beta[j]));

const errorsOnly = (instance: SumOfNormsInstance): Instance => ({
  ...instance,
  ...{ local: 0, global: 0, changes: 0, ridge: 0, smooth: 0 },
});

/** From the rows, with β[t · D + d]. Each norm ‖v‖ is rounded off to √(‖v‖² + ε²). */
export function sumOfNormsObjective(
  instance: SumOfNormsInstance,
  beta: number[],
  epsilon = 0,
): number {
  const byVertex = instance.vertices.map((_, t) => beta.slice(t * instance.features));
  return lengthsOf(instance).reduce(
    (sum, length) => sum + length.weight * Math.hypot(epsilon, ...valuesOf(length, beta)),
    objectiveOf(errorsOnly(instance), byVertex),
  );
}

function newtonStep(instance: SumOfNormsInstance, beta: number[], epsilon: number): number[] {
  const { Q, mu } = denseForm(errorsOnly(instance));
  const hessian = Q.map((row) => row.map((q) => 2 * q));
  const gradient = Q.map((row, i) => 2 * row.reduce((sum, q, j) => sum + q * beta[j], -mu[i]));
  for (const length of lengthsOf(instance)) {
    const v = valuesOf(length, beta);
    const r = Math.hypot(epsilon, ...v);
    const ends = length.entries.flatMap((entry, k) =>
      entry.map((at, end) => ({ k, at: at!, sign: end ? -1 : 1 })),
    );
    for (const a of ends) {
      gradient[a.at] += (length.weight * a.sign * v[a.k]) / r;
      for (const b of ends) {
        const curvature = (Number(a.k === b.k) - (v[a.k] / r) * (v[b.k] / r)) / r;
        hessian[a.at][b.at] += length.weight * a.sign * b.sign * curvature;
      }
    }
  }
  hessian.forEach((row, i) => (row[i] = row[i] * (1 + 1e-13) + 1e-13));
  return solve(hessian, Matrix.columnVector(gradient)).to1DArray();
}

/** Newton's method on the rounded-off objective, as ε falls to nearly nothing. */
export function sumOfNormsOptimum(instance: SumOfNormsInstance): {
  objective: number;
  beta: number[];
} {
  const unit = Math.max(...instance.vertices.flatMap(({ y }) => y.map(Math.abs)));
  let beta = new Array<number>(instance.vertices.length * instance.features).fill(0);
  for (let epsilon = unit; epsilon > 1e-11 * unit; epsilon /= 5) {
    for (let round = 0, gain = Infinity; round < 30 && gain > 1e-13; round++) {
      const [from, step] = [beta, newtonStep(instance, beta, epsilon)];
      const before = sumOfNormsObjective(instance, from, epsilon);
      gain = 0;
      for (let size = 1; size > 1e-12 && !(gain > 0); size /= 2) {
        const next = from.map((value, i) => value - size * step[i]);
        gain = 1 - sumOfNormsObjective(instance, next, epsilon) / before;
        if (gain > 0) beta = next;
      }
    }
  }
  return { objective: sumOfNormsObjective(instance, beta), beta };
}
