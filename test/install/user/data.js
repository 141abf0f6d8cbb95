// Seeded data whose truth is known, for Node and the page alike.

/** Uniform on (−1, 1), by Park and Miller's generator. */
function uniform(state) {
  return () => (state = (state * 48271) % 2147483647) / 2 ** 30 - 1;
}

const HOURS = 24;

/** The sales that a row would have without noise. */
export function truth({ hour, x1, x7 }) {
  return (2 + Math.sin((2 * Math.PI * hour) / HOURS)) * x1 - 3 * x7;
}

function salesRows(count, seed) {
  const next = uniform(seed);
  return Array.from({ length: count }, (_, r) => {
    const row = { hour: r % HOURS };
    for (let d = 0; d < 30; d++) row[`x${d}`] = next();
    return { ...row, sales: truth(row) + 0.1 * next() };
  });
}

export const SALES_TO_FIT = salesRows(2400, 1);
export const SALES_TO_PREDICT = salesRows(48, 2);

export function csvOf(rows) {
  return [Object.keys(rows[0]), ...rows.map(Object.values)].join("\n") + "\n";
}

/** Pure noise on a chain: no support stands out, so a proof keeps the solvers busy. */
export function noise(vertices, rows, features) {
  const next = uniform(12345);
  const vector = (length) => Array.from({ length }, next);
  return {
    vertices: Array.from({ length: vertices }, () => ({
      X: Array.from({ length: rows }, () => vector(features)),
      y: vector(rows),
    })),
    edges: Array.from({ length: vertices - 1 }, (_, t) => [t, t + 1]),
  };
}

/** Two neighbours with one feature each: few enough choices to try them all. */
export const SMALL = noise(2, 200, 8);
export const SMALL_OPTIONS = { local: 1, global: 2, changes: 2, ridge: 500, smooth: 20 };
