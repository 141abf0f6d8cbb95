import { expect, test, vi } from "vitest";
import { createRunner } from "../src/index.js";
import { flag, missing, source } from "./fixtures/source.js";

const three = () => ({ value: 3 });

test("a final trial stays on the calling thread; otherwise one worker serves every run", async () => {
  const runner = createRunner(source);
  const here = source.tasks.square(three());
  expect(await runner.run("square", three, { trial: () => true })).toEqual({
    status: "done",
    result: here,
  });
  const moved = await runner.run("square", three, { trial: () => false });
  expect(moved.result?.square).toBe(9);
  expect(moved.result?.threadId).not.toBe(here.threadId);
  expect(await runner.run("square", three)).toEqual(moved);
});

test("a signal ends a task that never returns, and keeps its last report", async () => {
  const runner = createRunner(source);
  const [seen, stop] = [flag(), new AbortController()];
  const running = runner.run("hang", () => ({ seen }), { signal: stop.signal });
  await vi.waitUntil(() => seen[0] === 1, 60_000);
  // The report was posted before the flag rose, so it arrives within a turn or two.
  await new Promise((resolve) => setTimeout(resolve, 20));
  stop.abort();
  expect(await running).toEqual({ status: "cancelled", result: "so far" });
  expect((await runner.run("square", three)).result?.square).toBe(9);
});

test("a task that overruns its time limit is ended", async () => {
  const { status } = await createRunner(source).run("hang", () => ({ seen: flag() }), {
    timeLimit: 0.05,
  });
  expect(status).toBe("time-limit");
});

test("without a worker the task runs inline", async () => {
  expect((await createRunner(missing).run("square", three)).result).toEqual(
    source.tasks.square(three()),
  );
});

test("a task's error comes back from the worker", async () => {
  await expect(createRunner(source).run("fail", () => "no")).rejects.toThrow("no");
});
