// What a developer does with the library, in Node or in a page. The caller judges the outcome.
import { seen } from "./watch.js";
import { fit, Model } from "slowvary";
import { csvOf, noise, SALES_TO_FIT, SALES_TO_PREDICT, SMALL, SMALL_OPTIONS } from "./data.js";

const PATIENCE_SECONDS = 60;
const HARD = { local: 6, global: 12, changes: 10, ridge: 1, smooth: 1 };

/** A pool never waits for a worker to boot, so this works on until the worker has answered. */
async function fitUntil(worker, data, options) {
  const stop = new AbortController();
  const deadline = Date.now() + PATIENCE_SECONDS * 1000;
  const isDone = () => seen.answers[worker] || Date.now() > deadline;
  const timer = setInterval(() => isDone() && stop.abort(), 20);
  const settings = { ...options, threads: 2, timeLimit: PATIENCE_SECONDS, signal: stop.signal };
  try {
    while (!isDone()) await fit(data, settings);
  } catch (error) {
    // Stopped before it has any model, `fit` rejects with the signal's reason.
    if (error !== stop.signal.reason) throw error;
  } finally {
    clearInterval(timer);
  }
}

/** Reads a table, tunes every setting, proves the model, saves and loads it, and predicts. */
export async function tuneAndPredict(file = new File([csvOf(SALES_TO_FIT)], "sales.csv")) {
  const options = { target: "sales", by: "hour", graph: "cycle" };
  const model = await fit(file, { ...options, threads: 2, timeLimit: PATIENCE_SECONDS });
  // Only supports that differ are tuned on threads.
  await fitUntil("tuning-worker", file, { ...options, local: 2, global: 3, changes: 4 });
  const saved = Model.load(JSON.parse(JSON.stringify(model)));
  return { status: model.status, predictions: [...saved.predict(SALES_TO_PREDICT)] };
}

/** Algorithm 1, whose every step is a MILP on the backend. */
export async function useBackend(backend) {
  const options = { method: "cutplane", backend, timeLimit: PATIENCE_SECONDS };
  const unscaled = { scale: "none", intercept: "none" };
  const { status, objective } = await fit(SMALL, { ...SMALL_OPTIONS, ...unscaled, ...options });
  if (backend !== "ts") {
    await fitUntil(`${backend}-worker`, noise(6, 60, 30), { ...HARD, ...options });
  }
  return { status, objective };
}

/** A long proof and large matrices each have a worker of their own. */
export async function useOtherWorkers() {
  await fitUntil("exact-worker", noise(6, 60, 30), HARD);
  const [vertex] = noise(1, 1000, 400).vertices;
  const large = { vertices: Array(30).fill(vertex), edges: [] };
  const one = { local: 1, global: 1, changes: 0, ridge: 1, smooth: 0 };
  await fitUntil("moments-worker", large, { ...one, method: "fast" });
}
