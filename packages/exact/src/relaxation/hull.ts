import { addScaled, dot, type Sliced, type SlicedSolve } from "@slowvary/linalg";
import { SupportSystem } from "@slowvary/oracle/core";
import { emptyObjective, spread, supportOf, type Regression } from "@slowvary/problem";
import type { Proof } from "@slowvary/search";
import { simplexStep } from "./simplex-step.js";

/** A vertex of the LP, by its non-zero z. `penalty` is what it paid for extra changes. */
export interface Atom {
  readonly indices: readonly number[];
  readonly values: readonly number[];
  readonly penalty: number;
}

/** A convex combination of atoms. */
export interface Mixture {
  readonly atoms: readonly Atom[];
  readonly weights: readonly number[];
}

export interface HullPoint extends Mixture {
  readonly value: number;
  readonly z: Float64Array;
  readonly beta: Float64Array;
  readonly work: number;
}

interface Trial {
  readonly weights: Float64Array;
  readonly value: number;
  readonly z: Float64Array;
  readonly beta: Float64Array;
  readonly solve: SlicedSolve;
}

/** The next atom changes the hull anyway, so more steps would be wasted. */
const MOST_NEWTON_STEPS = 8;
/** Armijo's rule: a step must gain this share of what its slope promises. */
const ARMIJO = 1e-3;
/** Otherwise its length is divided by the first of these, down to the second. Each try is a solve. */
const [BACKTRACKING, SHORTEST_STEP] = [3, 1e-4];
/** Multiplications to apply the system to an atom, for each entry of its diagonal blocks. */
const SOLVE_WORK = 10;

/** Minimises c(z) over the atoms' convex hull, to within `tolerance`, by Newton on their weights. */
export async function minimiseOverHull(
  proof: Proof,
  delta: Float64Array,
  { atoms, weights }: Mixture,
  tolerance: number,
  problem: Regression = proof.problem,
): Promise<HullPoint> {
  const D = problem.features;
  const place = new Int32Array(delta.length);
  for (const { indices } of atoms) for (const i of indices) place[i] = 1;
  const support = supportOf(place, D);
  let n = 0;
  support.forEach((selected, t) => selected.forEach((d) => (place[t * D + d] = n++)));
  const columns = atoms.map(({ indices, values }) => {
    const column = new Float64Array(n);
    indices.forEach((i, k) => (column[place[i]] = values[k]));
    return column;
  });
  const penalties = Float64Array.from(atoms, (atom) => atom.penalty);
  const system = new SupportSystem(problem, support, delta);

  function* evaluate(weights: Float64Array): Sliced<Trial> {
    const z = new Float64Array(n);
    columns.forEach((column, k) => addScaled(z, weights[k], column));
    const { beta, solve } = yield* system.solveAt(z);
    const value = emptyObjective(problem) - dot(system.mu, beta) + dot(weights, penalties);
    return { weights, value, z, beta, solve };
  }

  let point = await proof.through(evaluate(Float64Array.from(weights)));
  let steps = 0;
  for (; steps < MOST_NEWTON_STEPS; steps++) {
    const { z, weights } = point;
    const alpha = system.multiply(point.beta).map((product, i) => system.mu[i] - product);
    const directions = columns.map((column) =>
      column.map((value, i) => ((value - z[i]) * alpha[i]) / system.delta[i]),
    );
    const paid = dot(weights, penalties);
    const slope = penalties.map((penalty, k) => penalty - paid - dot(directions[k], alpha));
    if (slope.every((value) => value >= -tolerance)) break;

    const target = simplexStep(
      weights,
      slope,
      await hessian(proof, system, point.solve, directions),
    );
    const expected = dot(slope, target);
    let next = await proof.through(evaluate(target));
    for (
      let length = 1;
      next.value > point.value + ARMIJO * length * expected && length > SHORTEST_STEP;
    ) {
      length /= BACKTRACKING;
      await proof.pause();
      const between = weights.map((weight, k) => weight + length * (target[k] - weight));
      next = await proof.through(evaluate(between));
    }
    if (!(next.value < point.value)) break;
    point = next;
  }

  const kept = [...atoms.keys()].filter((k) => point.weights[k] > 0);
  return {
    atoms: kept.map((k) => atoms[k]),
    weights: kept.map((k) => point.weights[k]),
    value: point.value,
    z: spread(support, D, point.z),
    beta: spread(support, D, point.beta),
    work: (steps + 1) * atoms.length * n * (atoms.length + (SOLVE_WORK * n) / support.length),
  };
}

/** Entry (j, k) is 2·uⱼᵀ(R − R·(R + diag(δ/z))⁻¹·R)·uₖ, with u = (atom − z)·α/δ. */
async function hessian(
  proof: Proof,
  system: SupportSystem,
  solve: SlicedSolve,
  directions: Float64Array[],
): Promise<Float64Array> {
  const k = directions.length;
  const matrix = new Float64Array(k * k);
  const products: Float64Array[] = [];
  for (let j = 0; j < k; j++) {
    await proof.pause();
    products.push(system.multiply(directions[j]));
    const rest = products[j].slice();
    await proof.through(solve(rest));
    addScaled(rest, -1, directions[j]);
    for (let l = 0; l <= j; l++)
      matrix[j * k + l] = matrix[l * k + j] = -2 * dot(rest, products[l]);
  }
  return matrix;
}
