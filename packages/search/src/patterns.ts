import type { Sliced } from "@slowvary/linalg";
import { NONE } from "./exchange-table.js";
import type { Position, Step } from "./position.js";

/** What a descent may spend. It minimises objective + price · changes. */
export interface Rules {
  readonly global: number;
  readonly changes: number;
  readonly price: number;
  /** A feature that may not enter. */
  readonly banned?: number;
}

/** New features tried at each vertex, and for each used feature as its successor everywhere. */
const NEWCOMERS_A_VERTEX = 2;
const SUCCESSORS = 2;
/** Pairs of features tried: of those that gain somewhere, and of the rest, which may save changes. */
const GAINING_SWAPS = 60;
const LOSING_SWAPS = 15;

/** An estimate takes as long as this many multiplications. */
export const ESTIMATE_WORK = 20;

/** The indices of the `count` least finite values. */
function least(values: Float64Array, count: number): number[] {
  const found: number[] = [];
  while (found.length < count) {
    let best = NONE;
    for (let d = 0, low = Infinity; d < values.length; d++) {
      if (values[d] < low && !found.includes(d)) low = values[(best = d)];
    }
    if (best === NONE) break;
    found.push(best);
  }
  return found;
}

/** The features worth bringing in somewhere: those in use, and the best of the others. */
function* entrants(position: Position, rules: Rules): Sliced<number[]> {
  const { problem, fit, used, users, beta, residual, place } = position;
  const D = problem.features;
  const listed = new Set(used);
  const fresh = (): Float64Array => {
    const scores = new Float64Array(D);
    for (const d of used) scores[d] = Infinity;
    if (rules.banned !== undefined) scores[rules.banned] = Infinity;
    return scores;
  };
  const succession = new Map(position.optional.map((d) => [d, fresh()]));
  const anywhere = fresh();
  const here = new Float64Array(D);
  const hasRoom = used.length < rules.global;
  const scan = (selected: readonly number[], t: number): void => {
    const table = position.together[t];
    here.fill(Infinity);
    for (const leaving of [
      ...(selected.length < problem.local ? [NONE] : []),
      ...position.removable(selected),
    ]) {
      const total = succession.get(leaving);
      const i = total ? place[t * D + leaving] : NONE;
      const b = total ? beta[t * D + leaving] : 0;
      for (let d = 0; d < D; d++) {
        if (users[d] > 0) continue;
        const change = table.change(i, b, d, residual[t * D + d]);
        if (total) total[d] += change;
        if (change < here[d]) here[d] = change;
      }
    }
    for (let d = 0; d < D; d++) if (here[d] < Infinity) anywhere[d] += here[d];
    if (hasRoom) for (const d of least(here, NEWCOMERS_A_VERTEX)) if (here[d] < 0) listed.add(d);
  };
  for (let t = 0; t < fit.support.length; t++) {
    scan(fit.support[t], t);
    yield ESTIMATE_WORK * fit.support[t].length * D;
  }
  for (const total of succession.values()) for (const d of least(total, SUCCESSORS)) listed.add(d);
  for (const d of least(anywhere, 2 * SUCCESSORS)) listed.add(d);
  return [...listed].filter((d) => d !== rules.banned);
}

/** At every vertex where it can be done: `leaving` off and `entering` on. */
function exchange(position: Position, leaving: number, entering: number): Step[] {
  const steps: Step[] = [];
  position.fit.support.forEach((selected, t) => {
    const out = position.has(t, leaving) ? leaving : NONE;
    const into = position.has(t, entering) ? NONE : entering;
    if (out !== NONE || (into !== NONE && selected.length < position.problem.local)) {
      steps.push(position.step(t, out, into));
    }
  });
  return steps;
}

/** At each vertex, the best of its options, where a change costs `price`. */
function bestAtEachVertex(
  position: Position,
  price: number,
  options: (vertex: number) => [leaving: readonly number[], entering: readonly number[]] | false,
): Step[] {
  const steps: Step[] = [];
  for (let t = 0; t < position.fit.support.length; t++) {
    const choices = options(t);
    if (!choices) continue;
    let low = Infinity;
    let bestOut = NONE;
    let bestIn = NONE;
    for (const out of choices[0]) {
      for (const into of choices[1]) {
        if (position.has(t, into)) continue;
        let score = position.estimate(position.together, t, out, into);
        if (price > 0) score += price * position.extraChanges(t, out, into);
        if (!(score < low)) continue;
        low = score;
        bestOut = out;
        bestIn = into;
      }
    }
    if (low < Infinity) steps.push(position.step(t, bestOut, bestIn));
  }
  return steps;
}

/** Takes a feature out everywhere; each vertex fills the place from `entering` if that pays. */
export function retire(
  position: Position,
  feature: number,
  entering: number[],
  price: number,
): Step[] {
  const options = [NONE, ...entering];
  return bestAtEachVertex(position, price, (t) => position.has(t, feature) && [[feature], options]);
}

/** Brings a feature in everywhere; each full vertex gives up what it misses least. */
function introduce(position: Position, feature: number, price: number): Step[] {
  return bestAtEachVertex(position, price, (t) => {
    if (position.has(t, feature)) return false;
    const selected = position.fit.support[t];
    return [
      selected.length < position.problem.local ? [NONE] : position.removable(selected),
      [feature],
    ];
  });
}

/** The pairs whose swap promises most, in gain at the vertices that gain or over all of them. */
function* promisingSwaps(position: Position, entering: number[], rules: Rules): Sliced<Step[][]> {
  const { used, users, problem } = position;
  const T = problem.graph.size;
  const pairs: { leaving: number; into: number; some: number; all: number }[] = [];
  const addPairs = (leaving: number): void => {
    for (const into of entering) {
      if (into === leaving || users[into] === T) continue;
      let some = 0;
      let all = 0;
      for (let t = 0; t < T; t++) {
        if (!position.has(t, leaving)) continue;
        const enters = position.has(t, into) ? NONE : into;
        const change = position.estimate(position.together, t, leaving, enters);
        all += change;
        if (change < 0) some += change;
      }
      // With no room for one more feature, a new one must replace another everywhere.
      if (users[into] === 0 && used.length >= rules.global) some = Infinity;
      pairs.push({ leaving, into, some: some === 0 ? all / users[leaving] : some, all });
    }
  };
  for (const leaving of position.optional) {
    addPairs(leaving);
    yield ESTIMATE_WORK * entering.length * T;
  }
  const first = (key: "some" | "all"): typeof pairs =>
    pairs
      .filter((pair) => pair[key] < Infinity)
      .sort((a, b) => a[key] - b[key])
      .filter((pair, k) => k < (pair[key] < 0 ? GAINING_SWAPS : LOSING_SWAPS));
  return [...new Set([...first("some"), ...first("all")])].map(({ leaving, into }) =>
    exchange(position, leaving, into),
  );
}

/** Sets of like steps, at most one a vertex. A move takes some or all of one pattern's steps. */
export function* patterns(position: Position, rules: Rules): Sliced<Step[][]> {
  const entering = yield* entrants(position, rules);
  const inUse = position.used.filter((d) => d !== rules.banned);
  const all = yield* promisingSwaps(position, entering, rules);
  const work = ESTIMATE_WORK * position.fit.coefficients.length;
  // A price so high that steps are chosen for the changes they save.
  const thrifty = position.fit.objective;
  for (const price of position.changes > 0 ? [rules.price, thrifty] : [rules.price]) {
    for (const d of entering) {
      all.push(introduce(position, d, price));
      yield work;
    }
    for (const d of position.optional) {
      all.push(retire(position, d, inUse, price));
      yield work;
    }
  }
  for (const d of position.optional) all.push(exchange(position, d, NONE));
  return all.filter((steps) => steps.length > 0);
}
