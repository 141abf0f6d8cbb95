import * as reference from "@slowvary/reference";
import type { Instance } from "@slowvary/reference";
import { fit, type MatrixFitOptions, type Model } from "slowvary";
import { familyTrials } from "./families.js";
import { fitOptions, type Backend, type Method, type TARGETS, type Trial } from "./options.js";

export interface CheckOptions {
  readonly first: number;
  readonly count: number;
  readonly methods: readonly Method[];
  /** The problems take turns on these. */
  readonly backends: readonly Backend[];
  /** Default: squared error alone. */
  readonly targets?: readonly (typeof TARGETS)[number][];
}

export interface Tally {
  /** Solves by method and status. */
  readonly solves: Record<string, number>;
  readonly faults: string[];
}

/** Algorithm 1 can take minutes where the ridge is light; a stopped run is checked all the same. */
const TIME_LIMITS = { exact: 60, fast: 60, heuristic: 60, cutplane: 0.15 };
/** Every so many seeds add a shared support, and of those some are on a graph that is solved iteratively. Neither shares a factor with `draw`'s cycles. */
const [SHARED_EVERY, ITERATIVE_EVERY] = [4, 48];

/** Compares solves with enumeration on seeded problems, a quarter of them stopped early. */
export async function check(
  options: CheckOptions,
  onProblem?: (tally: Tally) => void,
): Promise<Tally> {
  const tally: Tally = { solves: {}, faults: [] };
  const { methods, targets = ["gaussian"] } = options;
  for (let seed = options.first; seed < options.first + options.count; seed++) {
    const backend = options.backends[seed % options.backends.length];
    const trials = [
      ...(targets.includes("gaussian") ? gaussianTrials(seed, methods) : []),
      ...(targets.includes("families") ? familyTrials(seed, methods) : []),
    ];
    for (const { name, kind, method, run } of trials) {
      const random = reference.seeded(-1 - seed);
      const signal =
        random.below(4) === 0
          ? reference.abortsAfter(random.below(random.pick([20, 300])))
          : undefined;
      const gap = method === "cutplane" ? 1e-4 : random.pick([1e-7, 1e-7, 1e-4, 0.02]);
      let faults: string[];
      try {
        const outcome = await run({ backend, gap, signal, timeLimit: TIME_LIMITS[method] });
        const key = `${kind} ${outcome.status}`;
        tally.solves[key] = (tally.solves[key] ?? 0) + 1;
        faults = outcome.faults;
      } catch (error) {
        faults = [String(error)];
      }
      tally.faults.push(...faults.map((fault) => `${name}, ${method} on ${backend}: ${fault}`));
    }
    onProblem?.(tally);
  }
  return tally;
}

function gaussianTrials(seed: number, methods: readonly Method[]): Trial[] {
  return solvesOf(seed, methods).map(({ method, given, solved, settings, optimum }) => ({
    name: given.name,
    kind: method,
    method,
    async run(limits) {
      const data = { vertices: given.vertices, edges: given.edges };
      const model = await fit(data, { ...settings, method, ...limits });
      return { status: model.status, faults: faultsOf(model, given, solved, optimum, limits.gap) };
    },
  }));
}

/** The seed's problem for every method, and now and then a larger one with a shared support for those that have a path for it. */
function solvesOf(
  seed: number,
  methods: readonly Method[],
): (Drawn & { method: Method; optimum: number })[] {
  const general = draw(seed, reference.randomInstance(seed));
  const optimum = reference.optimumOf(general.solved);
  const solves = methods.map((method) => ({ ...general, method, optimum }));
  if (seed % SHARED_EVERY !== 0) return solves;
  const shared = draw(seed, reference.sharedInstance(seed, seed % ITERATIVE_EVERY === 0));
  const least = reference.sharedOptimumOf(shared.solved);
  const own = methods.filter((method) => method === "exact" || method === "fast");
  return [...solves, ...own.map((method) => ({ ...shared, method, optimum: least }))];
}

/** A problem as `fit` is given it, and as it is to be solved. */
interface Drawn {
  readonly given: Instance;
  readonly solved: Instance;
  readonly settings: MatrixFitOptions;
}

function draw(seed: number, plain: Instance): Drawn {
  const given = seed % 7 === 1 ? reference.withRequired(plain) : plain;
  const settings = { ...fitOptions(given), include: given.required };
  if (seed % 5 !== 1) return { given, solved: given, settings };
  const interceptSmooth = reference.seeded(seed).pick([undefined, undefined, 0, 0.03, 2, 400]);
  return {
    given,
    solved: { ...reference.withIntercept(given), interceptSmooth },
    settings: { ...settings, intercept: "smooth", interceptSmooth },
  };
}

export function faultsOf(
  model: Pick<Model, "status" | "objective" | "bound" | "support" | "coefficients" | "intercepts">,
  given: Instance,
  solved: Instance,
  optimum: number,
  gap: number,
): string[] {
  const { objective, bound, status, support, coefficients } = model;
  // Rounding in sums of squares is relative to yᵀy.
  const slack = 1e-10 * given.vertices.flatMap(({ y }) => y).reduce((sum, y) => sum + y * y, 0);
  const means = reference.meansOf(given);
  // The reference's intercept belongs to the centred data; without one, it is not read.
  const beta = coefficients.map((b, t) => [
    ...b,
    b.reduce(
      (sum, value, d) => sum + value * means[d],
      model.intercepts[t] - means[given.features],
    ),
  ]);
  const actual = reference.objectiveOf(solved, beta);
  const checks: [boolean, string][] = [
    [reference.meetsBudgets(given, support), "the support breaks a budget"],
    [
      coefficients.every((b, t) => b.every((value, d) => value === 0 || support[t].includes(d))),
      "a coefficient lies outside the support",
    ],
    [Math.abs(actual - objective) <= slack, `the objective is ${actual}, not ${objective}`],
    [objective >= optimum - slack, `the objective ${objective} is below the optimum ${optimum}`],
    [
      bound === null || bound <= optimum + slack,
      `the bound ${bound} is above the optimum ${optimum}`,
    ],
    [
      status !== "optimal" || (bound !== null && objective - bound <= gap * objective),
      "optimal without the gap",
    ],
  ];
  return checks.filter(([holds]) => !holds).map(([, fault]) => fault);
}
