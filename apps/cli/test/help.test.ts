import { expect, test } from "vitest";
import { createProgram } from "../src/program.js";
import { siteTable, workspace } from "./command.js";

const { save, shell } = workspace();

const days = siteTable("site,lon,lat,w,code,sun,rain,sales")
  .split("\n")
  .map((line, r) => line && `${r ? `2024-01-${10 + (r % 21)}` : "date"},${line}`);
save("sales.csv", days.join("\n"));
save("homes.csv", siteTable("town,lon,lat,w,code,sun,rain,price"));
for (const name of ["hour", "new", "2023", "2024"]) {
  save(`${name}.csv`, siteTable("hr,lon,lat,w,code,sun,rain,cnt"));
}

function helpOf(name: string): string {
  const program = createProgram();
  const command = program.commands.find((own) => own.name() === name) ?? program;
  let help = "";
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  return help;
}

// The first page's example saves the model that later ones read.
const PAGES = ["slowvary", ...createProgram().commands.map((command) => command.name())];

test.skipIf(process.platform === "win32").each(PAGES)("the examples of %s run", async (name) => {
  const [, examples] = helpOf(name).split("\nExamples:\n");
  expect(examples).toContain(`  slowvary ${name === "slowvary" ? "fit" : name} `);
  const script = name === "fit" ? examples.replaceAll("model.json", "other.json") : examples;
  const { status, stderr } = await shell(`set -e\n${script}`);
  expect(status, stderr).toBe(0);
});
