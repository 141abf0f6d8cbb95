import { seeded } from "@slowvary/reference";
import { fit, type FitOptions, type Model } from "slowvary";

export const HOSTILE = `</script></title></style><img src=x onerror=alert(1)>"'&amp;`;
export const BUDGETS = { local: 2, global: 3, changes: 4, ridge: 0.01, smooth: 0.01, threads: 1 };
export const METHODS = [
  ...["exact", "fast", "cutplane", "heuristic", "sparse-regression"],
  ...["sum-of-norms-l1", "sum-of-norms-l2"],
] as const as readonly NonNullable<FitOptions["method"]>[];

type Row = Record<string, string | number>;

interface Design {
  readonly labels: readonly (string | number)[];
  readonly features: readonly string[];
  readonly rows: number;
  readonly slope: (t: number, d: number) => number;
  readonly noise?: number;
  readonly by?: string;
  readonly target?: string;
}

/** Standard normal features, and a target that is linear in them at each vertex. */
export function rowsOf(design: Design): Row[] {
  const { labels, features, rows, slope, noise = 0.3, by = "site", target = "y" } = design;
  const random = seeded(1);
  return labels.flatMap((label, t) =>
    Array.from({ length: rows }, () => {
      const x = features.map(() => random.normal());
      const y = x.reduce((sum, value, d) => sum + slope(t, d) * value, noise * random.normal());
      return { [by]: label, ...Object.fromEntries(features.map((f, d) => [f, x[d]])), [target]: y };
    }),
  );
}

export const upTo = (length: number): number[] => Array.from({ length }, (_, k) => k);

/** Sites 1 to 6: `sun` grows along them, `rain` acts at the first three and `wind` at the rest. */
export const SITES = rowsOf({
  labels: [1, 2, 3, 4, 5, 6],
  features: ["sun", "rain", "wind", "noise"],
  rows: 40,
  slope: (t, d) => [4 + t, t < 3 ? -3 : 0, t < 3 ? 0 : 2, 0][d],
});
export const BY_SITE = { target: "y", by: "site", threads: 1 };

/** A grid of unit squares, as GeoJSON whose property `site` counts them from 0. */
export function squares(width: number, height: number) {
  const corners = [0, 1, 1, 0, 0].map((dx, k) => [dx, [0, 0, 1, 1, 0][k]]);
  const features = upTo(width * height).map((site) => {
    const [x, y] = [1000 + (site % width), 1000 + Math.floor(site / width)];
    const coordinates = [corners.map(([dx, dy]) => [x + dx, y + dy])];
    return { type: "Feature", properties: { site }, geometry: { type: "Polygon", coordinates } };
  });
  return { type: "FeatureCollection", features } as const;
}

const LONG = "A question that the survey asked at great length, in wave after wave, number";
const FAST = { ...BY_SITE, ...BUDGETS, method: "fast" } as const;

function many(): Row[] {
  const slope = (t: number, d: number): number =>
    [2 * Math.sin(t / 60), t < 250 ? 1.5 : 0, t < 250 ? 0 : -1][d];
  return rowsOf({ labels: upTo(500), features: ["sun", "rain", "wind"], rows: 12, slope });
}

/** Sales by hour, which peak at 20 degrees, grow over the years, and differ by shop and on weekends. */
export const SALES = (() => {
  const random = seeded(2);
  return upTo(900).map((r) => {
    const [day, hour] = [new Date(Date.UTC(2020, 0, 1 + r)), r % 4];
    const [temp, shop, open] = [40 * random.uniform(), r % 5, Number(random.uniform() < 0.3)];
    const logarithm =
      (-(1 + hour) * Math.abs(temp - 20)) / 50 +
      0.2 * shop +
      0.3 * open +
      r / 900 -
      (day.getUTCDay() % 6 === 0 ? 0.4 : 0);
    return {
      ...{ day: day.toISOString().slice(0, 10), hour, open, shop: `${HOSTILE} ${shop}` },
      temp: r % 50 === 0 ? "" : temp,
      sales: 100 * Math.exp(logarithm + 0.05 * random.normal()),
    };
  });
})();
export const SHAPED = {
  ...{ target: "sales", shapes: "curves", calendar: true, transform: "log", threads: 1 },
  ...{ local: 5, global: 5, changes: 0, ridge: 0.1, smooth: 1 },
} as const;

/** The shapes of model that a page must stay legible with. */
export const SHAPES = {
  tuned: () => fit(SITES, BY_SITE),
  "one vertex": () => fit(SITES, { target: "y", drop: "site", threads: 1 }),
  empty: () => fit(SITES, { ...BY_SITE, ...BUDGETS, local: 0 }),
  "no edges": () => fit(SITES, { ...BY_SITE, ...BUDGETS, graph: "none" }),
  "constant target": () =>
    fit(
      SITES.map((row) => ({ ...row, y: 3 })),
      BY_SITE,
    ),
  "500 on a chain": () => fit(many(), { ...FAST, smooth: 20 }),
  "500 polygons": () => fit(many(), { ...FAST, changes: 200, smooth: 5, graph: squares(25, 20) }),
  "500 in a graph": () => {
    const graph = upTo(500).flatMap((t) => [
      ...(t % 25 > 0 ? [[t - 1, t]] : []),
      ...(t >= 25 ? [[t - 25, t]] : []),
    ]);
    return fit(many(), { ...FAST, changes: 60, smooth: 20, graph });
  },
  "60 features with long names": () => {
    const [by, target] = [`${LONG} of the district`, `${LONG} of the outcome`];
    const rows = rowsOf({
      ...{ by, target, rows: 100 },
      labels: upTo(12).map((t) => `The Metropolitan Borough of Somewhere, Ward ${t + 1}`),
      features: upTo(60).map((d) => `${LONG} ${d + 1}`),
      slope: (t, d) => ((t + d) % 12 < 8 ? (-1) ** d * (1 + d / 10) : 0),
    });
    const budgets = { local: 40, global: 60, changes: 200 };
    return fit(rows, { ...FAST, ...budgets, by, target, graph: "chain" });
  },
  hostile: () => {
    const [by, target] = [`by${HOSTILE}`, `y${HOSTILE}`];
    const labels = upTo(4).map((t) => `${t}${HOSTILE}`);
    const features = [HOSTILE, "__proto__", "line\nbreak \u001b[31m\u202e", "$& 温度 🌧"];
    const slope = (t: number, d: number): number => (t === d ? 0 : 1 + d);
    const rows = rowsOf({ labels, features, rows: 30, slope, by, target });
    const graph = [1, 2, 3].map((t) => [labels[0], labels[t]]);
    return fit([...rows, { ...rows[0], [HOSTILE]: "" }], {
      ...{ by, target, graph, include: [HOSTILE], threads: 1 },
      ...{ local: 3, global: 4, changes: 12 },
    });
  },
  "a vertex without rows or place": () => {
    const coordinates = [1, 2, 3, 4, 5, 7].map((site) => ({ site, x: site % 3, y: site % 2 }));
    const graph = upTo(6).map((t) => [t + 1, t + 2]);
    return fit(SITES, { ...BY_SITE, ...BUDGETS, graph, coordinates });
  },
  shapes: () => fit(SALES, { ...SHAPED, by: "hour" }),
  "shapes at one vertex": () => fit(SALES, { ...SHAPED, drop: "hour" }),
  matrices: () => fit(MATRICES, { graph: "cycle", threads: 1 }),
} satisfies Record<string, () => Promise<Model>>;

export const MATRICES = {
  vertices: upTo(6).map((t) => {
    const rows = SITES.filter(({ site }) => site === t + 1);
    return {
      X: rows.map(({ sun, rain, wind }) => [sun, rain, wind] as number[]),
      y: rows.map(({ y }) => y as number),
    };
  }),
};
