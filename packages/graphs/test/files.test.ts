import { describe, expect, test } from "vitest";
import { build, type Built } from "./build.js";

const read = (labels: readonly (string | number)[], text: string): Promise<Built> =>
  build(labels, { links: new File([text], "g") });

const FOUR = [1, 2, 3, 4];
const LINE = ["1-2", "2-3", "3-4"];
const LETTERS = ["a", "b", "c", "d"];
const everyPair = (row: (a: number, b: number, near: boolean) => string): string =>
  FOUR.flatMap((a) => FOUR.map((b) => row(a, b, Math.abs(a - b) === 1))).join("\n");
const SQUARE = ["0,1,0,0", "1,0,1,0", "0,1,0,1", "0,0,1,0"];
const sided = (labels: readonly unknown[]): string =>
  SQUARE.map((row, r) => `${labels[r]},${row}`).join("\n");

describe("a line of four, however it is saved", () => {
  test.each(
    Object.entries({
      "weights of 0": `from,to,weight\n${everyPair((a, b, near) => `${a},${b},${+near}`)}`,
      "weights of 0 and no header": everyPair((a, b, near) => `${a},${b},${+near}`),
      "weights with decimal commas": `i;j;W_ij\n${everyPair((a, b, near) => `${a};${b};${near ? "0,5" : "0,0"}`)}`,
      "every pair, true or false": `a,b,shares\n${everyPair((a, b, near) => `${a},${b},${near}`)}`,
      "every pair, 1 or blank": `from,to,weight\n${everyPair((a, b, near) => `${a},${b},${near ? 1 : ""}`)}`,
      "one weight of 0": "weight,from,to\n2,1,2\n1,2,3\n1,3,4\n0,1,4",
      "a distance of 0": "from,to,distance\n1,2,0\n2,3,5\n3,4,0",
      "a flag that is no weight": "from,to,oneway\n1,2,0\n2,3,1\n3,4,0",
      "a matrix": `,1,2,3,4\n${sided(FOUR)}`,
      "a matrix with a named corner": `zone,1,2,3,4\n${sided(FOUR)}`,
      "a matrix whose rows are in another order":
        ",1,2,3,4\n4,0,0,1,0\n2,1,0,1,0\n1,0,1,0,0\n3,0,1,0,1",
      "a matrix from write.csv": `"","V1","V2","V3","V4"\n${sided(FOUR)}`,
      "a matrix from write.table": `"1","2","3","4"\n${sided(FOUR)}`.replaceAll(",", " "),
      "a matrix with only a header": `1,2,3,4\n${SQUARE.join("\n")}`,
      "a matrix with no labels": SQUARE.join("\r\n").replaceAll(",", " "),
      "a matrix with a separator after each row": `,1,2,3,4\n${sided(FOUR)}\n`.replaceAll(
        "\n",
        ",\n",
      ),
      "JSON Lines under a comment":
        '# edges\n{"from":1,"to":2}\n{"from":2,"to":3}\n{"from":3,"to":4}',
      "JSON Lines": '{"from":1,"to":2}\n{"from":2,"to":3}\n{"from":3,"to":4}\n',
      "a title above the header": "Borders of the zones\n\nfrom,to\n1,2\n2,3\n3,4\n",
      "a matrix in JSON": `[[${SQUARE.join("],[")}]]`,
      "a triangle with a diagonal of ones": ";1;2;3;4\n1;1;1;;\n2;;1;0,5;\n3;;;1;1\n4;;;;1",
      "ArcGIS's neighbours": "OBJECTID,src_zone,nbr_zone,LENGTH\n1,1,2,2.5\n2,2,3,0\n3,3,4,2.5",
      "ArcGIS's weights": "OID,ZONE,NID,WEIGHT\n1,2,1,1\n2,2,3,1\n3,3,4,1",
      "a row number and plain names": "id,a,b\n1,2,1\n2,2,3\n3,4,3",
      "a row number under #": "#,a,b\n1,1,2\n2,2,3\n3,3,4",
      "pandas' index": ",0,1\n0,1,2\n1,2,3\n2,3,4",
      "ends that count the rows": "id,next,lanes\n1,2,2\n2,3,2\n3,4,1",
      "lists of neighbours": 'zone,neighbours\n1,2\n2,"1,3"\n3,"[2, 4]"\n4,3',
      "columns of neighbours": "zone,n1,n2\n1,2,NA\n2,1,3\n3,4,2\n4,3,",
      "an object of neighbours": '{"1":[2],"2":[1,3],"3":[4],"4":[]}',
      GWT: "0 4 zones zone\n1 2 1.5\n2 1 1.5\n2 3 1.5\n3 4 1.5\n",
      "GWT with a bare count, a diagonal and a 0":
        "4\r\n1 1 1\r\n1 2 1\r\n2 3 1\r\n3 4 1\r\n1 4 0\r\n",
      "GWT from 0": "0 4 Unknown Unknown\n0 1 1\n1 2 1\n2 3 1",
      "bare pairs": "1 2\n2 3\n3 4\n",
      "bare pairs from 0": "0 1\n1 2\n2 3\n",
      "aligned pairs under a comment": "# nodes: 4, edges: 3\n  1   2\n  2   3\n\n  3   4\n",
      "pairs with tabs under a comment": "# from\tto\n1\t2\n2\t3\n3\t4\n",
      "NetworkX's edge list": "1 2 {}\n2 3 {'weight': 2, 'k': 1}\n3 4 {}\n1 4 {'weight': 0}",
      "GAL from 0": "4\n0 1\n1\n1 2\n0 2\n2 2\n1 3\n3 1\n2\n",
      "one end written as a float": "from,to\n1,2.0\n2,3.0\n3,4.0\n4,NA",
    }),
  )("%s", async (_, text) => {
    expect(await read(FOUR, text)).toMatchObject({ labels: ["1", "2", "3", "4"], edges: LINE });
  });

  test.each([
    `,a,b,c,d\n${sided(LETTERS)}`,
    `a,b,c,d\n${SQUARE.join("\n")}`,
    "a b\nb c\nc d",
    "a,a,0\na,b,1\nb,c,1\nc,d,1\na,d,0",
    "n,left,right\n1,a,b\n2,b,c\n3,c,d",
    "4\n1 1\n2\n2 2\n1 3\n3 2\n2 4\n4 1\n3\n",
  ])("with text labels (%#)", async (text) => {
    expect(await read(LETTERS, text)).toMatchObject({
      labels: LETTERS,
      edges: ["a-b", "b-c", "c-d"],
    });
  });

  test("a matrix that is longer than a sample", async () => {
    const labels = Array.from({ length: 600 }, (_, k) => `z${k}`);
    const rows = labels.map((label, r) => [label, ...labels.map((_, c) => +(c === r + 1))]);
    const { graph } = await read(labels, [["", ...labels], ...rows].join("\n"));
    expect(graph.edges).toEqual(labels.slice(1).map((_, t) => [t, t + 1]));
  });
});

test.each<[string, RegExp]>([
  ["from,to,weight\n1,2,1\n2,3,1\n3,4,0", /1 pair with 0.*"weight".*remove.*\n.*"4".*2 pieces/],
  ["from,to,oneway\n1,2,0\n2,3,1\n3,4,0", /If 0 in "oneway" means no edge/],
  [
    "4\n0 1\n1\n1 2\n0 2\n2 2\n1 3\n3 1\n2\n",
    /from 0 to 3, so they were taken as the values of "zone"/,
  ],
  [SQUARE.join("\n"), /has no labels/],
  ["from,to\n1,2\n02,3\n3,4", /both "2" and "02"/],
  ["from,to\n1,2\n3,4", /^$/],
])("what was guessed is said (%#)", async (text, warning) => {
  expect((await read(FOUR, text)).said).toMatch(warning);
});

test.each<[(string | number)[], string, RegExp]>([
  [[3, 1, 2], "3\n0 1\n1\n1 2\n0 2\n2 1\n1\n", /from 0 to 2.*no order.*Write the labels/],
  [[1, 2, 3], SQUARE.join("\n"), /no labels and 4 rows, but there are 3/],
  [FOUR, ",1,2,3,4\n1,0,1,0,0\n2,1,0,1,0", /2 rows and 4 columns/],
  [FOUR, `,1,2,3,4\n${sided([1, 2, "oops", 4])}`, /a column for "3", but no row/],
  [FOUR, `,1,2,3,4\n${sided(FOUR)}ops`, /row 5, column "4": "0ops" is not a number/],
  [FOUR, "0 4 a b\n1 2 1\n2 3", /line 3: expected two labels and a weight/],
  [[4.1, 4.2], "from,to\n4.1,4.2\n4.2,4.10", /both "4.1" and "4.10"/],
  [[4.1, 4.2], "3\n4.1 1\n4.2\n4.2 2\n4.1 4.10\n4.10 1\n4.2", /both "4.1" and "4.10"/],
])("what cannot be read is named (%#)", async (labels, text, message) => {
  await expect(read(labels, text)).rejects.toThrow(message);
});

test("positions count the vertices that a GWT file has no line for", async () => {
  expect((await read(FOUR, "0 4 a b\n0 1 1\n1 3 1")).edges).toEqual(["1-2", "2-4"]);
});

test("GAL of a ring is not taken for pairs", async () => {
  const { edges } = await read([1, 2, 3], "0 3\n1 2\n2 3\n2 2\n1 3\n3 2\n1 2\n");
  expect(edges).toEqual(["1-2", "1-3", "2-3"]);
});

test("labels that the table keeps apart stay apart", async () => {
  const { edges } = await read(["4.1", "4.10", "4.2"], "from,to\n4.1,4.2\n4.2,4.10");
  expect(edges).toEqual(["4.1-4.2", "4.10-4.2"]);
  expect((await read(["4.1", "4.10", "4.2"], "from;to\n4,1;4,2\n4,2;4,10")).edges).toEqual(edges);
});

describe("NA", () => {
  const borders = "from,to\nAO,NA\nNA,ZM\nAO,ZM";

  test("is a label if the table has it, or if its neighbours have others", async () => {
    const edges = ["AO-NA", "AO-ZM", "NA-ZM"];
    expect(await read(["AO", "NA", "ZM"], borders)).toMatchObject({ edges, said: "" });
    expect(await read(["AO", "ZM"], borders)).toMatchObject({
      edges,
      said: expect.stringMatching(/"NA" was read/),
    });
  });

  test("is missing beside islands", async () => {
    const { labels, edges } = await read(["AK", "HI", "OR", "WA"], "from,to\nAK,NA\nHI,NA\nOR,WA");
    expect([labels, edges]).toEqual([["AK", "HI", "OR", "WA"], ["OR-WA"]]);
  });
});
