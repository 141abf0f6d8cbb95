import { expect, test } from "vitest";
import { build } from "./build.js";

const fileOf = (content: string | Uint8Array) => new File([content as BlobPart], "side.csv");
const near = (labels: readonly (string | number)[], text: string) =>
  build(labels, { knn: 1, places: fileOf(text) });

test.each([
  ["1,0.5,7.5\n2,1.5,3.5\n3,9.5,2.5\n", /has no header.*Add a header, with longitude/],
  ["zone,x,y\n1,0,0\n2,unknown,0\n3,5,0\n", /"unknown".*Correct it, or leave the cell empty\.$/],
  ["zone\tx\ty\n1\t1,234\t0\n2\t2,345\t0\n3\t5,678\t0\n", /could be.*with a decimal point/],
])("a fault in the coordinates names no option of the table (%#)", async (text, message) => {
  const error = await near([1, 2, 3], text).catch((thrown) => thrown);
  expect(error).toMatchObject({ name: "InputError", option: "coordinates", file: "side.csv" });
  expect(error.message).toMatch(message);
  expect(error.message).not.toContain("--");
});

test("rows that are skipped in the coordinates are announced", async () => {
  const { edges, said } = await near(
    [1, 2, 3],
    "zone,x,y\n1,0,0\n2,1,0\n3,5,0\nSource: a survey\n",
  );
  expect(edges).toEqual(["1-2", "2-3"]);
  expect(said).toMatch(/side\.csv: skipped row 5/);
  expect(said).not.toContain("--all-rows");
});

const cyrillic = (text: string) =>
  Uint8Array.from(text, (letter) => letter.charCodeAt(0) - (letter > "~" ? 0x350 : 0));

test.each([
  ["in it", cyrillic],
  ["in UTF-8", (text: string) => text],
])("labels match those of a table in another encoding, from a file %s", async (_, save) => {
  const labels = ["Омск", "Тула", "Уфа"];
  const plans = [
    { links: fileOf(save("from,to\nОмск,Тула\nТула,Уфа\n")) },
    { knn: 1, places: fileOf(save("zone,x,y\nОмск,0,0\nТула,1,0\nУфа,5,0\n")) },
  ];
  for (const plan of plans) {
    const built = await build(labels, { ...plan, encoding: "windows-1251" });
    expect(built).toMatchObject({ edges: ["Омск-Тула", "Тула-Уфа"], said: "" });
  }
});
