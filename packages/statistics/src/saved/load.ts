import { isGeographic, ONLY_VERTEX } from "@slowvary/graphs";
import { cholesky } from "@slowvary/linalg";
import {
  checkSize,
  createWarning,
  emptyMoments,
  InputError,
  mapMoments,
  mergeMoments,
  printable,
  quote,
} from "@slowvary/problem";
import type { Moments } from "@slowvary/problem";
import { isPadded, labelOf } from "@slowvary/table";
import { bucketOf } from "../folds/by-name.js";
import type { Term } from "../gather/terms.js";
import type { ColumnProfile, TableStatistics, VertexSums } from "../statistics.js";
import { STATISTICS_FORMAT, statisticsSchema, type StatisticsFile } from "./format.js";
import { joinByVertex, termKey } from "./merge.js";
import { parseSaved } from "./parse.js";

export function isStatistics(value: unknown): boolean {
  return (value as { format?: unknown } | null | undefined)?.format === STATISTICS_FORMAT;
}

/** Checks saved statistics, which are either ours or raw sums from elsewhere. */
export function loadStatistics(json: unknown, name?: string): TableStatistics {
  const subject = name === undefined ? "The statistics object" : printable(name);
  const refuse = (reason: string): never => {
    throw new InputError(`${subject} is not valid: ${reason}.`, { code: "bad-saved", file: name });
  };
  const file = parseSaved(subject, statisticsSchema, json, name);
  const listed = file.terms.map((term) => loadTerm(term, file));
  const { folds, cells } = file;
  const vertices = folds ? new Set(cells.map(({ vertex }) => vertex)).size : cells.length;
  checkSize(
    vertices,
    listed.filter(({ role }) => role !== "missing").length - 1,
    listed.length,
    (vertices + (folds ? cells.length : 0)) * listed.length,
  );
  checkTerms(listed, file.target, refuse);

  const target = listed.findIndex(({ column }) => column === file.target);
  const order = [target, ...[...listed.keys()].filter((j) => j !== target)];
  const reorder = mapMoments(
    order.map((column) => ({ column })),
    { consume: true },
  );
  const by = typeof file.by === "string" ? { column: file.by } : (file.by ?? null);
  const wraps = file.coordinates !== undefined && isGeographic(file.coordinates);
  const loaded = cells.flatMap((cell, t): VertexSums[] => {
    if (cell.rows === 0) return [];
    const fail = (reason: string): never => refuse(`cells[${t}] ${reason}`);
    if (!by && cells.length > 1 && cell.vertex !== undefined && cell.vertex !== ONLY_VERTEX) {
      fail('has a vertex, so "by" must name the column it comes from');
    }
    const label = by
      ? loadLabel(cell.vertex ?? fail("has no vertex"), by.column, file)
      : ONLY_VERTEX;
    const moments = reorder(loadMoments(cell, listed.length, fail));
    const { rows: count, fold } = cell;
    const own = { vertex: label, count, moments, place: cell.place && { ...cell.place, wraps } };
    if (!folds) return [own];
    if ((fold ?? 0) >= folds.count) {
      fail(`is in fold ${fold}, but the folds are numbered from 0 to ${folds.count - 1}`);
    }
    // A fit spends the whole, and needs the folds afterwards.
    const whole = emptyMoments(listed.length);
    mergeMoments(whole, [moments]);
    return [
      {
        ...own,
        moments: whole,
        buckets: [{ bucket: bucketOf(fold ?? undefined), count, moments }],
      },
    ];
  });
  const sums = folds ? joinByVertex(loaded) : loaded;

  const terms = order.map((j) => listed[j]);
  const columns = file.columns ?? columnsOf(terms, sums);
  return {
    by,
    header: file.header ?? [
      ...new Set([...terms.map(({ column }) => column), ...(by ? [by.column] : [])]),
    ],
    columns,
    terms,
    sums,
    coordinates: file.coordinates,
    spelling: file.spelling ?? { missing: [] },
    dropped: file.dropped ?? { target: 0, vertex: 0, weight: 0 },
    warnings: (file.warnings ?? []).map((text) => createWarning(text, { code: "saved" })),
    ...(folds && loadFolds(folds)),
  };
}

function loadFolds({
  count,
  heldOut = "the saved folds",
  ...how
}: NonNullable<StatisticsFile["folds"]>): Pick<TableStatistics, "split" | "dealing"> {
  return { split: printable(heldOut), dealing: { folds: count, ...how } };
}

/** Sums from elsewhere may spell 7 as 7.0, but a 4.10 that was kept apart from 4.1 stays so. */
function loadLabel(label: string | number, column: string, { spelling }: StatisticsFile): string {
  const isKept = spelling?.columns?.some(({ name, zeros }) => name === column && zeros === "kept");
  return isKept && isPadded(`${label}`) ? `${label}` : labelOf(label);
}

function loadTerm(term: StatisticsFile["terms"][number], file: StatisticsFile): Term {
  if (typeof term === "string") return { column: term, role: "value", placeholder: 0 };
  const { column } = term;
  if ("level" in term) return { column, role: "level", level: loadLabel(term.level, column, file) };
  if ("missing" in term) return { column, role: "missing" };
  return { column, role: "value", placeholder: term.placeholder ?? 0 };
}

function checkTerms(
  terms: readonly Term[],
  target: string,
  refuse: (reason: string) => never,
): void {
  const ofTarget = terms.filter(({ column }) => column === target);
  if (ofTarget.length !== 1 || ofTarget[0].role !== "value") {
    refuse(`the target ${quote(target)} must be among the terms, once`);
  }
  if (new Set(terms.map(termKey)).size < terms.length) refuse("a term is listed twice");
  const numeric = new Set(terms.filter(({ role }) => role === "value").map(({ column }) => column));
  const both = terms.find(({ column, role }) => role === "level" && numeric.has(column));
  if (both) refuse(`${quote(both.column)} has both a value and levels`);
}

function columnsOf(terms: readonly Term[], sums: readonly VertexSums[]): ColumnProfile[] {
  return [...new Set(terms.slice(1).map(({ column }) => column))].map((name) => {
    const kind = terms.some(({ column, role }) => column === name && role === "level")
      ? "text"
      : "number";
    const j = terms.findIndex(({ column, role }) => column === name && role === "missing");
    const missing =
      j < 0 ? 0 : sums.reduce((sum, { count, moments }) => sum + count * moments.mean[j], 0);
    return { name, kind, named: true, skipped: false, missing: Math.round(missing) };
  });
}

function loadMoments(
  cell: StatisticsFile["cells"][number],
  n: number,
  fail: (reason: string) => never,
): Moments {
  const raw = cell.means === undefined;
  const [first, second] = raw ? [cell.sums, cell.products] : [cell.means, cell.scatter];
  if (!first || !second) return fail("needs either sums and products, or means and scatter");
  const shaped = second.every(({ length }, i) => length === n || length === i + 1);
  if (first.length !== n || second.length !== n || !shaped) {
    fail(`must have a value, and a row of its matrix, for each of the ${n} terms`);
  }
  const weight = cell.weight ?? cell.rows;
  const moments = { ...emptyMoments(n), rows: weight };
  const { mean } = moments;
  const scatter = new Float64Array(n * n);
  first.forEach((value, j) => (mean[j] = raw ? value / weight : value));
  const entry = (i: number, j: number): number => second[i][j] - (raw ? first[i] * mean[j] : 0);
  // Raw sums leave a constant column with rounding noise, which scaling would blow up.
  const varies = first.map((_, j) => !raw || Math.abs(entry(j, j)) > 1e-12 * second[j][j]);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      if (varies[i] && varies[j]) scatter[i * n + j] = scatter[j * n + i] = entry(i, j);
    }
  }
  // A single row has no scatter, and needs no matrix.
  if (cell.rows === 1 && scatter.every((value) => value === 0)) return moments;
  // With any other matrix, no bound would be valid.
  const factor = scatter.slice();
  for (let j = 0; j < n; j++) {
    factor[j * n + j] += 1e-9 * scatter[j * n + j] + 1e-13 * n * Math.abs(second[j][j]) + 1e-300;
  }
  if (!cholesky(factor, n)) {
    fail(
      "holds sums that no rows could give; sum the same rows for every term, in double precision",
    );
  }
  return { ...moments, scatter };
}
