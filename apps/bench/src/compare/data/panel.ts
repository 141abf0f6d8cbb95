import { createHash } from "node:crypto";
import { checkNonNegative, checkVertices, countFeatures, createGraph } from "@slowvary/problem";
import { InputError, isList, quote, shapeOf, type Edge } from "@slowvary/problem";
import { pack, thinned, type RowList, type Rows } from "./rows.js";

/** What a data set gives. NaN is a missing value: a row without its target or time is dropped. */
export interface Observations {
  /** With `times`, in any unit, the test rows are the latest; without, they are drawn at random. */
  readonly vertices: readonly (RowList & { readonly times?: ArrayLike<number> })[];
  readonly edges: readonly ArrayLike<number>[];
  /** Rows this close in time share measurements, so none trains this shortly before the test rows. */
  readonly embargo?: number;
  /** What the user should hear of how it was read. */
  readonly notes?: readonly string[];
}

export interface DataSet {
  /** Where it is published. */
  readonly source?: string;
  /** `folder` is the one that the user names with --data. */
  load(folder: string): Observations | Promise<Observations>;
}

/** Observations once checked, with each vertex's rows in time order. */
export interface Panel {
  readonly vertices: readonly Rows[];
  readonly times?: readonly Float64Array[];
  readonly edges: readonly Edge[];
  readonly embargo: number;
}

export interface Limits {
  readonly rows: number;
  readonly features: number;
}

const WHOLE: Limits = { rows: Infinity, features: Infinity };

/** `most` thins each vertex's rows evenly, and keeps the first features. */
export function panelOf(observations: Observations, most = WHOLE): Panel {
  checkVertices(observations?.vertices);
  const { vertices, edges, embargo = 0 } = observations;
  const width = countFeatures(vertices.map(({ X }, t) => shapeOf(`vertices[${t}].X`, X).columns));
  const timed = vertices.some(({ times }) => times !== undefined);
  const features = Math.min(width, most.features);
  const kept = vertices.map(({ X, y, times }, t) => {
    checkValues(`vertices[${t}].y`, y, X.length);
    if (timed) checkValues(`vertices[${t}].times`, times, X.length);
    X.forEach((row, r) => checkValues(`vertices[${t}].X[${r}]`, row, width));
    const usable = [...X.keys()].filter((r) => !Number.isNaN(y[r] + (times?.[r] ?? 0)));
    return thinned(times ? usable.sort((a, b) => times[a] - times[b]) : usable, most.rows);
  });
  const narrow = (row: ArrayLike<number>): number[] => Array.from(row).slice(0, features);
  return {
    vertices: vertices.map(({ X, y }, t) =>
      pack({ X: features < width ? X.map(narrow) : X, y }, features, kept[t]),
    ),
    times: timed
      ? vertices.map(({ times }, t) => Float64Array.from(kept[t], (r) => times![r]))
      : undefined,
    edges: createGraph(vertices.length, edges).edges,
    embargo: checkNonNegative("embargo", embargo),
  };
}

function checkValues(name: string, values: unknown, length: number): void {
  if (!isList(values) || values.length !== length)
    throw new InputError(`${name} must be an array of ${length}, but is ${quote(values)}.`);
  for (let k = 0; k < length; k++) {
    if (Number.isFinite(values[k]) || Number.isNaN(values[k])) continue;
    throw new InputError(
      `${name}[${k}] must be a finite number or NaN, but is ${quote(values[k])}.`,
    );
  }
}

/** Differs whenever the data does, so that saved trials of other data are not reused. */
export function fingerprintOf({ vertices, times = [], edges, embargo }: Panel): string {
  const hash = createHash("sha256");
  hash.update(JSON.stringify([edges, embargo, vertices.map(({ y }) => y.length)]));
  for (const { values, y } of vertices) hash.update(values).update(y);
  for (const own of times) hash.update(own);
  return hash.digest("hex");
}
