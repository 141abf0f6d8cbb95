import { tableInMemory } from "@slowvary/table";
import { expect, test } from "vitest";
import { readTableOptions, type TableOptions } from "../src/options.js";
import { usedColumns } from "../src/used-columns.js";

const numbers = [1.5, 2.5, 4];
const head = tableInMemory({
  ...Object.fromEntries(["y", "Zone", "a", "b", "c", "w", "site"].map((name) => [name, numbers])),
  when: ["2024-01-01", "2024-01-02", "2024-01-03"],
});

function used(options: TableOptions, group?: string) {
  const settings = readTableOptions({ target: "y", by: "zone", ...options });
  const names = usedColumns({ ...settings, split: { folds: 5, seed: 1, group } })?.(head);
  return names && [...new Set(names)].sort().join();
}

test("the columns in use are those that the options name, and any of dates", () => {
  expect(used({})).toBeUndefined();
  expect(used({ features: "A" })).toBe("Zone,a,when,y");
  expect(used({ features: "a", include: "b", weights: "w" }, "site")).toBe(
    "Zone,a,b,site,w,when,y",
  );
  expect(used({ drop: "a,b,w" })).toBe("Zone,c,site,when,y");
});
