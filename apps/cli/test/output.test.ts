import { existsSync, lstatSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { siteTable, workspace } from "./command.js";

const { cwd, read, save, shell } = workspace();
save("sites.csv", siteTable());

// The inputs do not exist, so any other message would show that the work had begun.
const COMMANDS = ["fit", "statistics", "predict", "report", "coefficients"].map(
  (command) => `${command} absent --out`,
);

test.each([...COMMANDS, "fit absent --report"])("%s is checked before the work", async (words) => {
  const { status, stderr } = await shell(`ln -sf none/x lost; slowvary ${words} lost`);
  expect([status, stderr]).toEqual([2, "error: Cannot write lost: its folder does not exist.\n"]);
});

test("a loop of links is refused", async () => {
  const { stderr } = await shell("ln -s loop loop; slowvary statistics absent --out loop");
  expect(stderr).toMatch(/Cannot write loop: its symbolic links form a loop/);
});

// Permissions do not stop root, but /proc takes no new file from anyone.
test.runIf(existsSync("/proc/self"))("a folder that takes no files is refused", async () => {
  const { stderr } = await shell("slowvary statistics absent --out /proc/sums.json");
  expect(stderr).toMatch(/Cannot write \/proc\/sums.json/);
});

test("links are written through, though their target does not exist yet", async () => {
  const { status } = await shell(`mkdir -p a/b; ln -s a/b short; ln -s ../sums.json a/b/inner
    ln -s short/inner outer; slowvary statistics sites.csv --target y --by site --out outer`);
  expect(status).toBe(0);
  expect(JSON.parse(read("a/sums.json"))).toMatchObject({ target: "y" });
  expect(lstatSync(join(cwd, "outer")).isSymbolicLink()).toBe(true);
  expect(readdirSync(join(cwd, "a")).sort()).toEqual(["b", "sums.json"]);
});

test("a link to the model's future file cannot take the report", async () => {
  const { stderr } = await shell("ln -s m.json r; slowvary fit absent --out m.json --report r");
  expect(stderr).toMatch(/--out and --report both name it/);
});
