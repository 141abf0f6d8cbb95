import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { threadId } from "node:worker_threads";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { createPool, defaultThreads, yieldToEventLoop } from "../src/index.js";
import { platform } from "../src/platform.js";
import { flag, missing, source } from "./fixtures/source.js";

const COUNT = 1000;
const squares = (count: number) => Array.from({ length: count }, (_, i) => i ** 2);

function open(from = source, threads = 2) {
  const pool = createPool({ ...from, threads });
  onTestFinished(() => pool.close());
  return pool;
}

afterEach(() => void vi.restoreAllMocks());

test("the calling thread and a worker share the tasks, and results keep their order", async () => {
  const seen = flag();
  const makeInput = vi.fn((value: number) => ({ value, seen }));
  const results = await open().map("square", COUNT, makeInput);
  expect(results.map((result) => result?.square)).toEqual(squares(COUNT));
  expect(new Set(results.map((result) => result?.threadId)).size).toBe(2);
  expect(makeInput).toHaveBeenCalledTimes(COUNT);
});

test("little work, or one thread, starts no worker", async () => {
  const start = vi.spyOn(platform, "start");
  await open(source, 1).map("square", 5, (value) => ({ value, seen: flag() }));
  vi.spyOn(performance, "now").mockReturnValue(0);
  expect(await open().map("square", 50, (value) => ({ value }))).toHaveLength(50);
  expect(await open().map("square", 0, (value) => ({ value }))).toEqual([]);
  expect(start).not.toHaveBeenCalled();
});

test("long tasks all go to a worker, even with one thread, and are not waited for", async () => {
  const [pool, seen] = [open(source, 1), flag()];
  const results = await pool.map("square", 5, (value) => ({ value }), { areLong: true });
  expect(results.map((result) => result?.square)).toEqual(squares(5));
  expect(results.some((result) => result?.threadId === threadId)).toBe(false);
  const options = { areLong: true, stop: () => seen[0] === 1 };
  const hanging = (value: number) => ({ value, seen, inWorker: "hang" as const });
  expect(await pool.map("square", 1, hanging, options)).toEqual([undefined]);
});

test("long tasks run inline where no worker starts", async () => {
  const results = await open(missing).map("square", 5, (value) => ({ value }), { areLong: true });
  expect(results.map((result) => result?.square)).toEqual(squares(5));
});

test("a dead worker's tasks run inline", async () => {
  const seen = flag();
  const results = await open().map("square", COUNT, (value) => ({ value, seen, inWorker: "die" }));
  expect(seen[0]).toBe(1);
  expect(results.map((result) => result?.square)).toEqual(squares(COUNT));
});

test("a worker that cannot start leaves the work inline", async () => {
  const start = vi.spyOn(platform, "start");
  const results = await open(missing).map("square", 15, (value) => ({ value, seen: flag() }));
  expect(start).toHaveBeenCalledOnce();
  expect(results.map((result) => result?.square)).toEqual(squares(15));
});

test("stopping does not wait for a worker, nor build more inputs", async () => {
  const seen = flag();
  const makeInput = vi.fn((value: number) => ({ value, seen, inWorker: "hang" as const }));
  const results = await open().map("square", COUNT, makeInput, { stop: () => seen[0] === 1 });
  expect(results).toHaveLength(COUNT);
  expect(results[0]?.square).toBe(0);
  expect(results.filter(Boolean).length).toBeLessThan(makeInput.mock.calls.length);
  expect(makeInput.mock.calls.length).toBeLessThan(COUNT);
});

test("timers fire between inline tasks", async () => {
  let fired = false;
  setTimeout(() => (fired = true), 1);
  const makeInput = (value: number) => ({ value, seen: flag() });
  const results = await open(source, 1).map("square", 50, makeInput, { stop: () => fired });
  expect(results.at(-1)).toBeUndefined();
});

test("a task's own error rejects the map", async () => {
  await expect(open().map("fail", 3, () => "no")).rejects.toThrow(new RangeError("no"));
});

test("workers start under --input-type, and an unclosed pool lets the process end", async () => {
  const script = `
    import { createPool } from "@slowvary/workers";
    import { tasks } from "./tasks.js";
    const seen = new Int32Array(new SharedArrayBuffer(4));
    const pool = createPool({ url: new URL(${JSON.stringify(source.url)}), tasks, threads: 2 });
    const results = await pool.map("square", ${COUNT}, (value) => ({ value, seen }));
    console.log(results.some(({ threadId }) => threadId > 0));`;
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ["--input-type=module", "-e", script],
    {
      cwd: new URL(".", source.url),
      env: { ...process.env, FORCE_COLOR: "0" },
      timeout: 60_000,
    },
  );
  expect(stdout.trim()).toBe("true");
});

test("a due timer has fired after one yield", async () => {
  const fire = vi.fn();
  setTimeout(fire, 1);
  Atomics.wait(flag(), 0, 0, 5);
  await yieldToEventLoop();
  expect(fire).toHaveBeenCalledOnce();
});

test("threads is a whole number of at least 1", () => {
  expect(defaultThreads()).toBeGreaterThanOrEqual(1);
  expect(() => createPool({ ...source, threads: 0 })).toThrow(/not 0/);
});
