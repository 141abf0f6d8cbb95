import { fit, type FitOptions } from "slowvary";
import { expect, test, vi } from "vitest";
import { Session } from "../src/fitting/session.js";
import { moved, positionOf, slidersFor } from "../src/fitting/sliders.js";
import type { Library } from "../src/worker/client.js";
import { inProcess } from "./library.js";
import { csv, hourly } from "./tables.js";

const FILE = new File([csv(hourly())], "sales.csv");
const SALES = { target: "sales", by: "hour" };

/** A thread that records its fits, and holds their results back while `gate` is pending. */
function thread(): Library & { calls: FitOptions[]; gate?: Promise<void> } {
  const library = inProcess();
  return {
    ...library,
    calls: [],
    async fit(data, options) {
      this.calls.push(options);
      const { gate } = this;
      const outcome = await library.fit(data, options);
      await gate;
      return outcome;
    },
  };
}

function hold(held: { gate?: Promise<void> }): () => void {
  let release!: () => void;
  held.gate = new Promise((resolve) => (release = resolve));
  return release;
}

const until = (done: () => unknown): Promise<unknown> => vi.waitUntil(done, { timeout: 60_000 });

async function started(file = FILE, rows: object = SALES, auto = false) {
  const threads = { sketcher: thread(), solver: thread(), scorer: thread() };
  const abandoned = vi.fn();
  const session = new Session(threads, { changed: () => undefined, abandoned });
  const idle = (): Promise<unknown> => until(() => session.activity === "idle");
  session.open({ files: [file], options: { rows, graph: {}, auto } });
  await idle();
  const set = (change: object): void => session.setValues({ ...session.start!.values, ...change });
  return { session, ...threads, abandoned, idle, set };
}

test("a drag sketches only its first and last values, and proves only the last", async () => {
  const { session, sketcher, solver, idle, set } = await started();
  const release = hold(sketcher);
  sketcher.calls.length = solver.calls.length = 0;
  set({ ridge: 10 });
  await until(() => sketcher.calls.length === 1);
  for (const ridge of [20, 30, 40]) set({ ridge });
  release();
  await idle();
  expect(sketcher.calls).toMatchObject([10, 40].map((ridge) => ({ method: "fast", ridge })));
  expect(solver.calls).toMatchObject([{ method: "exact", ridge: 40 }]);
  const reference = await fit(FILE, { ...SALES, ...session.start!.values });
  expect(session.model!.objective).toBeCloseTo(reference.objective, 8);
});

test("a late proof or score of earlier values never replaces the newer model", async () => {
  const { session, solver, scorer, idle, set } = await started();
  const releases = [solver, scorer].map(hold);
  set({ local: 0 });
  await until(() => session.activity === "solving");
  solver.gate = scorer.gate = undefined;
  set({ local: 1 });
  await idle();
  const { model } = session;
  expect(model).toMatchObject({ settings: { local: 1 }, validation: { rmse: expect.any(Number) } });
  for (const release of releases) release();
  await new Promise((resolve) => setTimeout(resolve));
  expect(session.model).toBe(model);
});

test("a sketch does not carry the held-out score of other values", async () => {
  const { session, scorer, idle, set } = await started();
  const tuned = session.model!.validation!;
  const release = hold(scorer);
  set({ local: 0 });
  await until(() => session.activity === "scoring");
  expect(session.model).toMatchObject({ status: "optimal", validation: null });
  release();
  await idle();
  // With no features, the model is each vertex's mean.
  expect(session.model!.validation!.rmse).toBeCloseTo(tuned.vertexMeans.rmse, 8);
});

test("data that is refused or stopped leaves the earlier model and its sliders", async () => {
  const { session, abandoned, idle, set } = await started();
  const { model } = session;
  session.open({ files: [FILE], options: { rows: { target: "nothing" }, graph: {} } });
  await idle();
  expect(abandoned).toHaveBeenLastCalledWith(
    expect.objectContaining({
      code: "unknown-name",
      message: expect.stringContaining('"nothing"'),
    }),
  );
  session.open({ files: [FILE], options: { rows: { target: "x1" }, graph: {} } });
  session.stop();
  await idle();
  expect(abandoned).toHaveBeenLastCalledWith();
  expect([session.model, session.fault]).toEqual([model, undefined]);
  set({ local: 1 });
  await idle();
  expect(session.model).toMatchObject({ target: "sales", settings: { local: 1 } });
});

test("a table too small to tune is fitted with plain values, and one vertex has two sliders", async () => {
  const small = new File([csv(hourly().slice(0, 8))], "small.csv");
  const { session, idle, set } = await started(small, { target: "sales" });
  expect(session.start!.untuned).toMatch(/too few to tune/);
  expect(slidersFor("exact", session.model!).map(({ knob }) => knob)).toEqual(["local", "ridge"]);
  set({ local: 5 });
  await idle();
  expect(session.model!.support[0]).toHaveLength(5);
});

test.each([
  ["curves", (t: number, x: number) => 9 * Math.abs(x), false],
  // Each month favours another shop, which no one set of scores can say.
  ["none", (t: number, x: number, shop: number) => (shop === t % 4 ? 20 : 0), true],
])(
  "after auto, a slider keeps the shapes %s and the months' cycle",
  async (shapes, extra, isSummed) => {
    const [header, ...rows] = hourly({ features: 4 }) as [string[], ...number[][]];
    const dated = rows.map(([t, y, ...x], r) => {
      return [`${2001 + (r % 15)}-0${t + 1}-15`, y + extra(t, x[0], r % 4), ...x, "abcd"[r % 4]];
    });
    const file = new File([csv([[...header, "shop"], ...dated])], "sales.csv");
    const columns = { target: "sales", by: "hour:month" };
    const { session, sketcher, idle, set } = await started(file, columns, true);
    set({ local: 1 });
    await idle();
    const { settings, validation, training, objective } = session.model!;
    expect(settings).toMatchObject({ auto: true, shapes, graph: "cycle", local: 1 });
    expect([validation!.forms!.length > 1, training.residuals!.heldOut]).toEqual([true, true]);
    expect(session.model).toMatchObject({
      stability: expect.any(Array),
      intervals: { source: "held-out" },
    });
    expect(sketcher.calls.at(-1)!.shapes).toBe(isSummed ? undefined : shapes);
    const { calendar, transform, refit, interceptSmooth } = settings;
    const form = { auto: true, shapes, calendar, transform, refit, interceptSmooth };
    const reference = await fit(file, {
      ...columns,
      ...form,
      ...session.start!.values,
    } as FitOptions);
    expect(objective / reference.objective).toBeCloseTo(1, 8);
  },
);

test("local and global push each other along, and a thumb sits at the nearest stop", () => {
  expect(moved({ local: 2, global: 3 }, "local", 5)).toEqual({ local: 5, global: 5 });
  expect(moved({ local: 2, global: 3 }, "global", 1)).toEqual({ local: 1, global: 1 });
  expect(moved({ local: 2, global: 3 }, "global", 6)).toEqual({ local: 2, global: 6 });
  const slider = { knob: "ridge", label: "", stops: [1, 2, 5, 10] } as const;
  expect([0.1, 4, 1e300].map((value) => positionOf(slider, value))).toEqual([0, 2, 3]);
});

test.each([
  ["interceptSmooth", { rows: 4, vertices: 40 }, (row) => 5 * Math.sin(row[0])],
  [
    "refit",
    { rows: 150, vertices: 3, features: 120 },
    (row) => row.slice(2, 32).reduce((sum, x, d) => sum + 0.92 ** d * x, 0),
  ],
])("the page's model keeps a tuned %s, which has no slider", async (name, shape, extra) => {
  const [header, ...rows] = hourly({ ...shape, changes: 0, correlation: 0 });
  const shifted = rows.map((row) => row.with(1, Number(row[1]) + extra(row)));
  const file = new File([csv([header, ...shifted])], "sales.csv");
  const { settings } = await fit(file, { ...SALES, method: "fast" });
  expect([null, settings.smooth]).not.toContain(settings[name]);
  const { session } = await started(file);
  expect(session.model!.settings[name]).toBe(settings[name]);
});
